"""Show the reader's refusal or notes, with a button for each suggestion that it has tried."""

import html
from itertools import groupby
from typing import Any

import streamlit as st

from fcm_core.reading.checking.advice import Offer
from fcm_core.reading.messages import in_words
from fcm_core.reading.options import ALL_SHEETS, DATES, LAST, NO_TIME, UPS_AND_DOWNS
from fcm_plot.text.escaping import in_markdown, visible
from fcm_plot.text.notation import counted
from fcm_ui.controls.given_input import Given
from fcm_ui.controls.paste_and_upload import go_back
from fcm_ui.text.sequence_facts import first_series

_MOST_ANSWERS, _MOST_BESIDE_A_NOTE = 6, 2
_QUESTIONS = {
    "column": "Which column holds the states?",
    "dates": "Which comes first in the dates?",
    "bins": "How should the numbers become states?",
}
_CHANGES = {
    "column": "Read “{}”",
    "series": "One series for each “{}”",
    "time": "Take the time from “{}”",
    "count": "Count by “{}”",
    "duration": "Durations from “{}”",
    "wide": "Each row is a series, over “{}”",
    "separator": "States parted by “{}”",
    "missing": "Take {} as missing",
    "bins": "{} equally filled bins",
    "top": "Keep the {} commonest",
    "kind": "Read as {}",
    "encoding": "In {}",
    "alphabet": "Keep them apart",
    "fold_case": "Fold the case",
}
_PARTICULAR = {
    ("time", NO_TIME): "Keep the file's order",
    ("sheet", ALL_SHEETS): "One series for each sheet",
    ("count", LAST): "The last number is a count",
    ("bins", UPS_AND_DOWNS): "Ups and downs",
    ("separator", "space"): "Each word is a state",
    ("kind", "characters"): "Read every character",
    ("kind", "bytes"): "Read every byte",
    ("gaps", "end"): "End a segment at each gap",
    ("lines", "series"): "One series each",
    ("lines", "joined"): "All one sequence",
    ("empty", "end"): "End a segment at each",
    ("empty", "skip"): "Skip them",
    **{("dates", order): words for order, words in DATES.items()},
}


def refusal(given: Given, meanwhile: str = "") -> None:
    """Show why the input was not read. If the reader has suggestions, ask which one to follow.

    `meanwhile` is Markdown, and follows the reason.
    """
    reason = f"{in_markdown(given.explain())} {meanwhile}"
    if not given.offers:
        st.error(reason, icon=":material/error:")
        _ways_back(given)
        return
    first = given.offers[0].suggestion.change
    asked = "bins" if "bins" in first else next(iter(first))
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{_QUESTIONS.get(asked, 'How should it be read?')}**  \n:small[{reason}]")
        _buttons(given, given.offers[:_MOST_ANSWERS])
        _ways_back(given)


def notes(given: Given) -> None:
    """Show each note, with buttons for its suggestions. An open question comes last, in a box."""
    by_note = {note: list(own) for note, own in groupby(given.offers, lambda offer: offer.note)}
    for note in sorted(given.found.notes, key=lambda note: note == given.found.question):
        own = by_note.pop(note, [])
        text = in_markdown(own[0].about if own else in_words(note))
        if note == given.found.question:
            with st.container(border=True, gap="xsmall"):
                st.markdown(f"**Is it read rightly?** All below depends on it.  \n:small[{text}]")
                _buttons(given, own[: _MOST_BESIDE_A_NOTE + 1])
        else:
            st.markdown(f":small[:orange-background[:material/info: {text}]]")
            _buttons(given, own[:_MOST_BESIDE_A_NOTE])
    _ways_back(given)


def _ways_back(given: Given) -> None:
    """Show buttons that undo the last answer, and go back to the last input that could be read."""
    if not (given.answers or given.previous):
        return
    with st.container(horizontal=True):
        if given.answers:
            label = f":small[Undo: {in_markdown(given.answers[-1][0])}]"
            st.button(
                label,
                f"undo_{given.token}",
                on_click=given.undo,
                type="tertiary",
                icon=":material/undo:",
            )
        if last := given.previous:
            name = f"the last {last.name}" if last.name == given.name else last.name
            label, icon = f":small[Back to {in_markdown(name)}]", ":material/arrow_back:"
            st.button(
                label,
                f"back_{given.token}",
                on_click=go_back,
                args=(given,),
                type="tertiary",
                icon=icon,
            )


def _buttons(given: Given, offers: list[Offer]) -> None:
    for offer in offers:
        label = _label(change := offer.suggestion.change, given.found.columns)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                in_markdown(label),
                key=f"answer_{given.token}_{given.offers.index(offer)}",
                on_click=given.answer,
                args=(label, change),
                width=280,
            )
            st.html(_glimpse(offer))


def _label(change: dict[str, Any], columns: list[str]) -> str:
    if change.keys() == {"column"} and ":" in change["column"] and change["column"] not in columns:
        return "One series for each column"
    first, *rest = (
        _PARTICULAR.get((name, value)) or _CHANGES[name].format(visible(str(value), 30))
        for name, value in change.items()
    )
    return ", ".join([first, *(words[0].lower() + words[1:] for words in rest)])


def _glimpse(offer: Offer) -> str:
    size = counted(len(offer.glimpse.alphabet), "state")
    if offer.sizes:
        size += f", {counted(offer.sizes[0], 'symbol')} in {counted(offer.sizes[1], 'segment')}"
    else:
        size += " in the first rows"
    cut = "white-space:pre;overflow:hidden;text-overflow:ellipsis"
    return (
        '<div style="font-size:.75rem;line-height:1.35;contain:inline-size;min-width:12rem">'
        f'<div style="{cut};opacity:.7">{size}</div>'
        f'<div style="{cut};font-family:monospace">'
        f"{html.escape(first_series(offer.glimpse)[0])}</div></div>"
    )
