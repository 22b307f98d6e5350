"""What a page draws, as plain values: its settings in, its parts out, and no Streamlit between."""
