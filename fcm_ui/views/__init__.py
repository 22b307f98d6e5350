"""A folder for each page, with all that is its own, and the few things that pages share."""
