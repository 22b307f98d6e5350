"""A plan to series, one layout a file. Nothing here guesses a layout.

It does guess what values mean, where a sample cannot tell: one late 13/04 puts the day before the
month, DNA is told by the shares of all its letters, and any one series may be numbered chess moves.
"""
