"""Where one order is enough, the way to a sequence where it is not."""

import streamlit as st

from fcm_ui.data import session, settings


def offer_example(place: str) -> None:
    def take() -> None:
        session.put(settings.SOURCE, "alice")
        session.put(settings.TREE_BRANCH, ())

    help = "Switch to Alice in Wonderland, where some contexts need far more depth than others."
    st.button("Try English prose", f"offer_{place}", help, take, icon=":material/menu_book:")
