"""The Study page: its controls, its run, and the views, words and charts of its rows."""
