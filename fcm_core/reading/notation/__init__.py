"""Ways to write a whole series in one line or cell. Guessing and parsing share these."""
