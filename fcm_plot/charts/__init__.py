"""Data in, chart out. Nothing here imports streamlit, so the report draws the same charts."""
