"""Dates and times as numbers, and the order that they give. Guessing and parsing share these."""
