"""The mixture's switches."""

import streamlit as st

from fcm_core.models.mixtures import default_orders
from fcm_ui.data import session, settings
from fcm_ui.data.computed import View
from fcm_ui.views.beyond import subjects


def keep_one_order_on(view: View) -> None:
    if set(_orders(view)) <= set(session.get(settings.MIXTURE_OFF)):
        st.toast("A mixture needs at least one order, so all are on again.")
        session.put(settings.MIXTURE_OFF, ())


def switches(view: View) -> None:
    every = _orders(view)

    def others(orders: tuple[int, ...]) -> list[int]:
        return [order for order in every if order not in orders]

    st.pills(
        "Orders in the mixture",
        every,
        selection_mode="multi",
        help="Click an order to switch it off or on, and see what the others make of it.",
        **session.bound(settings.MIXTURE_OFF, shown=others, taken=lambda on: tuple(others(on))),
    )
    st.toggle(
        "Add a repeat",
        help="Follow the sequence with a copy of its first fifth, and see which orders notice.",
        **session.bound(
            settings.MIXTURE_REPEAT, shown="yes".__eq__, taken=lambda on: "yes" if on else "no"
        ),
    )


def _orders(view: View) -> tuple[int, ...]:
    return default_orders(subjects.within_limit(view.subject).sequence)
