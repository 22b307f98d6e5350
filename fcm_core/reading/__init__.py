"""One reader for files, uploads, pasted text and standard input. `reader.py` is the way in.

A file passes `opening`, `guessing`, `parsing` and `checking`, in that order. `guessing` takes the
layout from a sample, and `parsing` settles what needs all the values.
"""
