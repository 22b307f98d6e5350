"""The baseline: a Streamlit page with one slider, that only sends figures which are built already.

FIGURES names a JSON file that holds a list of figures for each position of the slider.
"""

import json
import os
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st


@st.cache_resource(show_spinner=False)
def built(path: str) -> list[list[go.Figure]]:
    return [[go.Figure(f, _validate=False) for f in s] for s in json.loads(Path(path).read_text())]


st.set_page_config(layout="wide")
figures = built(os.environ["FIGURES"])
st.title("A bare page")
for figure in figures[st.sidebar.slider("Setting", 0, max(len(figures) - 1, 1))]:
    st.plotly_chart(figure)
