"""What the pages share: controls, cached results, charts, words and lessons. It is internal."""
