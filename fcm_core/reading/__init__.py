"""One reader for files, uploads, pasted text and standard input. `reader.py` is the way in."""
