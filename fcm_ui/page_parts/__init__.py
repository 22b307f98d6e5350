"""Parts that one page alone uses. Each file's name starts with that page's."""
