"""The paper's two simulation studies: their designs, their rows on disk, and their summaries."""
