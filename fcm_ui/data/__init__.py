"""What a link carries: the pages, every setting, and one user's values."""
