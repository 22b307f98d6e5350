"""What a page is a function of: the settings, one user's session, and cached results."""
