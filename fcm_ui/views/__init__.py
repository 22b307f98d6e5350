"""What one page alone uses, in a folder with the page's name. `frames.py` says what it draws."""
