"""How it is made fast: compiled loops over plain arrays, their memory and their threads."""
