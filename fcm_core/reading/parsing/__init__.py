"""A plan to series, one layout a file. Nothing here guesses a layout."""
