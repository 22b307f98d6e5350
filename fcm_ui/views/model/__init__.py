"""The Model page: its controls, its three questions, their words and their Python."""
