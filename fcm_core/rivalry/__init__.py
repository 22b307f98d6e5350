"""What else, besides memory, would explain a sequence. `contest.py` is the way in."""
