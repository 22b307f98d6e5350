"""The controls for other data, and the places of what `other_frames` draws."""

from functools import partial

import streamlit as st

from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import paste_and_upload, reading_advice, reading_controls, widgets
from fcm_ui.data import computed, model_pairs, model_race, named, session, settings
from fcm_ui.data.fitted import Fit
from fcm_ui.data.model_race import Race
from fcm_ui.data.scene import Scene
from fcm_ui.export import take_away
from fcm_ui.shell.page import Page, formula
from fcm_ui.views.model import model_controls, model_snippets, model_words, other_parts
from fcm_ui.views.model.model_controls import Typed


def _sources() -> dict[str, str]:
    first = {"rest": "A held-out part", "simulated": "Another simulation"}
    return first | named.titles() | {"upload": "A second upload"}


def read_the_second() -> None:
    """Before the page is drawn, since its scene holds the sequence."""
    if (given := paste_and_upload.given("second")) is None:
        session.own().pop("second", None)
    elif session.get(settings.AGAINST) == "upload":
        given.read()
        if given.subject:  # a file that is refused leaves the last one that was read
            session.own()["second"] = given.subject


def show(page: Page, scene: Scene, fit: Fit) -> None:
    pair, race = model_pairs.pair_for(scene), model_race.race(scene, fit)
    left, right = st.columns([11, 9], gap="medium")
    with left:
        _choose()
        if pair.refusal:
            st.error(f"{in_markdown(pair.refusal)} The charts show a held-out part instead.")
        page.show("held-out", on_click=partial(session.take, settings.MODEL_K))
        page.say()
        page.show("notes")
    with right:
        _snippet(Typed(settings.SNIPPET, pair.alphabet), race)
        page.show("odds", "snippet", "whose")
    formula("Scores, and the odds that bits stand for", model_words.SCORE_FORMULA)
    whole, count = (
        scene.view.subject if pair.is_held_out else None,
        len(other_parts.orders(scene, fit)),
    )
    page.finish(
        model_snippets.other(whole, race.fits[0], race.fits[1], count, race.names),
        model_controls.download(race.fits[0]) | take_away.opened_files([pair.training, pair.other]),
    )


def _choose() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        help = "Data that the model has not learned from. Another simulation has the next seed."
        bound = session.bound(settings.AGAINST)
        sources = _sources()
        st.selectbox("Try it on", sources, 0, sources.__getitem__, help=help, width=230, **bound)
        against = session.get(settings.AGAINST)
        if against == "rest":
            help = "The percentage at the sequence's end that is kept from the model."
            widgets.between("Held out, %", settings.HELD_OUT, 5, 95, help, step=5)
        elif against == "upload":
            paste_and_upload.upload_box("second", "A second sequence", label_visibility="collapsed")
    if against == "upload":
        _how_the_second_was_read()


def _how_the_second_was_read() -> None:
    if (given := paste_and_upload.given("second")) is None:
        st.caption("A link never carries an upload. Until then, the charts show a held-out part.")
        return
    if given.error:
        reading_advice.refusal(given)
        kept = session.own().get("second")
        shown = f"still show {in_markdown(kept.name)}" if kept else "show a held-out part instead"
        st.caption(f"The charts {shown}.")
    else:
        reading_advice.notes(given)
    facts = computed.facts(given.subject) if given.subject else []
    with st.expander("Change how the second is read", given.needs_controls, type="compact"):
        for label, text in (fact for fact in facts if fact[0] != "Note"):
            st.caption(f"**{label}:** {in_markdown(text[:400])}")
        reading_controls.overrides(given)


def _snippet(snippet: Typed, race: Race) -> None:
    def write(fit: Fit) -> None:
        seed = st.session_state["written"] = st.session_state.get("written", 0) + 1
        snippet.put(model_race.written(fit.subject, fit.k, fit.alpha, seed))

    help = "Type or paste some symbols. The model that pays fewer bits is the likelier source."
    label = "Which model fits this snippet better?"
    st.text_input(label, placeholder=race.usual, help=help, **snippet.box())
    with st.container(horizontal=True):
        for number, fit in enumerate(race.fits, 1):
            help = f"Fill the box with new symbols that model {number} draws."
            st.button(f"Let model {number} write", help=help, on_click=write, args=(fit,))
    if race.error:
        st.error(model_words.unknown(race.error, snippet.alphabet))
