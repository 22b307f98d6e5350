"""The sidebar's More: the settings of the shared sequence that few readers change."""

import streamlit as st

from fcm_core.errors import MAX_ORDER
from fcm_ui.controls import widgets
from fcm_ui.data import session, settings

_FOLDED = {
    "simulated": (settings.ALPHABET_SIZE, settings.SEED, settings.DEEPEST),
    "table": (settings.SEED, settings.DEEPEST),
}


def show(source: str, to_try: str) -> None:
    """Draw More, folded unless the last link or lesson set something in it.

    Parameters
    ----------
    source : str
        The value of the setting `source`, which decides what applies.
    to_try : str
        The setting that a lesson asks the reader to move, which must be in sight too.
    """
    folded = _FOLDED.get(source, (settings.DEEPEST,))
    # Decided once for each link, since Draw again changes the seed too.
    if st.session_state.get("more", (None,))[0] != session.jumps():
        is_set = any(session.get(one) != one.default or one.name == to_try for one in folded)
        st.session_state["more"] = session.jumps(), is_set
    jump, is_set = st.session_state["more"]
    with st.expander("More", is_set, key=f"more-{jump}", type="compact"):
        if settings.ALPHABET_SIZE in folded:
            help = "r: how many different symbols there are. DNA has 4."
            widgets.between("Alphabet size", settings.ALPHABET_SIZE, 2, 26, help)
        help = "K: the deepest order and lag that the methods try. It is never below a simulated k."
        widgets.between("Largest order tried", settings.DEEPEST, 1, MAX_ORDER, help)
        if settings.SEED in folded:
            widgets.seed_box(settings.SEED)
