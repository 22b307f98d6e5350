"""How well does the model fit other data? Overfitting, and which source a snippet came from."""

from dataclasses import replace

import numpy as np
import streamlit as st

from fcm_core import InputError
from fcm_core.fitted_model import counts_after
from fcm_core.prediction import probabilities
from fcm_core.symbol_names import joined, typed
from fcm_ui.model import model_charts, model_controls, model_snippets, model_words, other_data
from fcm_ui.model.model_controls import Typed
from fcm_ui.results import fitted
from fcm_ui.results.cache import cached
from fcm_ui.results.computed import Subject, View
from fcm_ui.results.fitted import Fit
from fcm_ui.shell.page_frame import Page, formula, say
from fcm_ui.state import session, settings
from fcm_ui.text import sentences
from fcm_ui.text.escaping import in_markdown

_WRITTEN = 60  # symbols


def show(page: Page, view: View, fit: Fit, stale: bool) -> None:
    left, right = st.columns([11, 9], gap="medium")
    with left:
        wanted = other_data.choose(view.subject)
        last = page.at_rest("pair", lambda: wanted)
        pair = last if wanted.length > model_controls.LIVE_SYMBOLS else wanted
        stale |= pair != wanted
        if pair.is_held_out and fit.subject != pair.training:  # it stands in for other data
            fit = fitted.fit(replace(view, subject=pair.training), *model_controls.asked())
        orders = range(max(view.max_order, fit.k) + 1)
        scorers = (fitted.scorers(pair.training, pair.other, k) for k in orders)
        scores = np.array([[score(fit.alpha) for score in both] for both in scorers])
        name = "Held-out part" if pair.is_held_out else "Other data"
        chart = model_charts.by_order(scores, name, fit.k, fit.alpha, len(pair.alphabet))
        page.draw(chart, lambda k: session.take(settings.MODEL_K, k), stale)
        random = sentences.if_random(view.analysis, view.sequence.truth)
        say(random + model_words.other_data(scores, fit.k, pair), stale)
        for note in pair.notes:
            st.caption(in_markdown(note))

    # The other data have their own k and α, unless those are set.
    theirs = replace(view, subject=pair.other)
    rival, usual = fitted.fit(theirs, *model_controls.asked()), fitted.fit(theirs)
    fits = [replace(fit, subject=pair.training), replace(rival, subject=pair.other)]
    with right:
        snippet = Typed(settings.SNIPPET, pair.alphabet, from_second=True)
        names = _snippet(page, snippet, fits, _written(pair.other, usual.k, usual.alpha, 0), stale)
    formula("Scores, and the odds that bits stand for", model_words.SCORE_FORMULA)
    whole = view.subject if pair.is_held_out else None
    page.finish(model_snippets.other(whole, fits[0], fits[1], len(orders), names))


def _snippet(page: Page, snippet: Typed, fits: list[Fit], usual: str, stale: bool) -> list[str]:
    alphabet = fits[0].sequence.alphabet

    def write(fit: Fit) -> None:
        seed = st.session_state["written"] = st.session_state.get("written", 0) + 1
        snippet.put(_written(fit.subject, fit.k, fit.alpha, seed))

    help = "Type or paste some symbols. The model that pays fewer bits is the likelier source."
    label = "Which model fits this snippet better?"
    st.text_input(label, placeholder=usual, help=help, **snippet.box())
    with st.container(horizontal=True):
        for number, fit in enumerate(fits, 1):
            help = f"Fill the box with new symbols that model {number} draws."
            st.button(f"Let model {number} write", help=help, on_click=write, args=(fit,))
    try:
        names = typed(snippet.text, alphabet) or typed(usual, alphabet)
        first, second = (fit.model.symbol_costs(names) for fit in fits)
    except InputError as error:
        st.error(model_words.unknown(error, alphabet))
        return []
    say(model_words.snippet(float(first.sum()), float(second.sum())), stale)
    page.draw(model_charts.race(names, first, second), stale=stale)
    st.caption(model_words.rivals(fits) + " It wrote this snippet." * (not snippet.text))
    return names


@cached
def _written(subject: Subject, k: int, alpha: float, seed: int) -> str:
    """New symbols from the frozen model, as many as the box holds."""
    model, random = fitted.model(subject, k, alpha), np.random.default_rng(seed)
    symbols = np.empty(_WRITTEN, np.uint8)
    for t in range(_WRITTEN):
        # After a context never seen, a shorter one finds the way back from blind guessing.
        tries = (counts_after(model, symbols[start:t]) for start in range(max(t - k, 0), t + 1))
        shares = probabilities(next(filter(np.any, tries)), alpha)
        symbols[t] = random.choice(shares.size, p=shares)
    names = [model.alphabet[symbol] for symbol in symbols]
    while len(text := joined(names, model.alphabet)) > settings.MOST_TYPED and len(names) > 1:
        names.pop()
    return text
