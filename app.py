"""The way in: `streamlit run app.py`."""

import streamlit as st

from fcm_ui.shell import serving

app = st.App(
    serving.SCRIPT,
    routes=serving.routes(),
    middleware=serving.MIDDLEWARE,
    lifespan=serving.lifespan,
)
