"""What the pages share: controls, cached results, charts, words and lessons. All of it is internal."""
