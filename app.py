"""The way in: `streamlit run app.py`."""

import streamlit as st

from fcm_ui.shell import serving

app = st.App(serving.SCRIPT, routes=serving.routes(), lifespan=serving.lifespan)
