"""One reader for files, uploads, pasted text and standard input. `reader.py` is the way in.

A file passes `opening`, `guessing`, `parsing` and `checking`, in that order.
"""
