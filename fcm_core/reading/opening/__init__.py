"""Bytes to text or rows: archives, encodings, sheets and the limits on size."""
