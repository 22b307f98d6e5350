"""What a user takes away: files, the report, and the Python behind a page."""
