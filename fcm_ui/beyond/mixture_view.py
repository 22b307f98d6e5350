"""The mixture on the page: its switches, and its weights along the sequence."""

import streamlit as st

from fcm_core import Sequence
from fcm_core.mixtures import default_orders
from fcm_ui.beyond import beyond_words, long_runs, mixture_charts
from fcm_ui.charts.base import Chart
from fcm_ui.results.computed import View
from fcm_ui.shell.page_frame import Page, say
from fcm_ui.state import session, settings
from fcm_ui.text.ladder import is_patternless


def chosen_orders(sequence: Sequence) -> tuple[int, ...] | None:
    """The orders that are switched on, or None if all are."""
    every = default_orders(sequence)
    on = tuple(order for order in every if order not in session.get(settings.MIXTURE_OFF))
    if not on:
        st.toast("A mixture needs at least one order, so all are on again.")
        session.put(settings.MIXTURE_OFF, ())
    return on if 0 < len(on) < len(every) else None


def repeat_switch() -> bool:
    return st.toggle(
        "Add a repeat",
        help="Follow the sequence with a copy of its first fifth, and see which orders notice.",
        **session.bound(
            settings.MIXTURE_REPEAT, shown="yes".__eq__, taken=lambda on: "yes" if on else "no"
        ),
    )


def order_switches(sequence: Sequence) -> None:
    every = default_orders(sequence)

    def others(orders: tuple[int, ...]) -> list[int]:
        return [order for order in every if order not in orders]

    st.pills(
        "Orders in the mixture",
        every,
        selection_mode="multi",
        help="Click an order to switch it off or on, and see what the others make of it.",
        **session.bound(settings.MIXTURE_OFF, shown=others, taken=lambda on: tuple(others(on))),
    )


def show(page: Page, view: View, orders: tuple[int, ...] | None, copy_from: int | None) -> None:
    bar = st.empty()

    def work() -> tuple[Chart, str]:
        found = long_runs.mixture(view.subject, orders, bar)
        is_noise = is_patternless(view.analysis, found.bps)
        chart = mixture_charts.weights(found, view.sequence, copy_from, is_noise, page.on_phone)
        return chart, beyond_words.mixture(found, view, copy_from)

    chart, sentence = page.at_rest("mixture", work)
    page.draw(chart, stale=page.dragging)
    say(sentence, stale=page.dragging)
