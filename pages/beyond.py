"""Context trees and mixtures, and one ladder of every way to code the sequence."""

from functools import partial

import streamlit as st

from fcm_ui.controls import per_sequence
from fcm_ui.data import session, settings
from fcm_ui.data.scene import Scene
from fcm_ui.shell.page import show
from fcm_ui.text import ladder
from fcm_ui.views.beyond import ladder_parts, walking
from fcm_ui.views.beyond.declaration import PAGE
from fcm_ui.views.beyond.parts import all_orders, orders_of, view_of

chosen = settings.MIXTURE_OFF, settings.MIXTURE_REPEAT, settings.TREE_BRANCH
per_sequence.forget_with_the_sequence("beyond", *chosen)
every = all_orders(session.scene())
if set(every) <= set(session.get(settings.MIXTURE_OFF)):
    st.toast("A mixture needs at least one order, so all are on again.")
    session.put(settings.MIXTURE_OFF, ())


def orders(label: str, scene: Scene) -> None:
    def others(some: tuple[int, ...]) -> list[int]:
        return [order for order in every if order not in some]

    help = "Click an order to switch it off or on, and see what the others make of it."
    bound = session.bound(settings.MIXTURE_OFF, shown=others, taken=lambda on: tuple(others(on)))
    st.pills(label, every, selection_mode="multi", help=help, **bound)


def repeat(label: str, scene: Scene) -> None:
    help = "Follow the sequence with a copy of its first fifth, and see which orders notice."
    bound = session.bound(
        settings.MIXTURE_REPEAT, shown="yes".__eq__, taken=("no", "yes").__getitem__
    )
    st.toggle(label, help=help, **bound)


def prose_if_no_gain(label: str, scene: Scene) -> None:
    def switch() -> None:
        session.put(settings.SOURCE, "alice")
        session.put(settings.TREE_BRANCH, ())

    view = view_of(scene)
    rungs = ladder_parts.rungs_of(view, scene[settings.TREE_BETA], orders_of(scene))
    if not ladder.has_gain(rungs, view.analysis):
        help = "Switch to Alice in Wonderland, where some contexts need far more depth than others."
        st.button(label, "offer_ladder", help, switch, icon=":material/menu_book:")


show(
    PAGE,
    branch=walking.branch_menu,
    back=walking.back_button,
    walk=partial(walking.to_the_node, session.scene()),
    orders=orders,
    repeat=repeat,
    prose_if_no_gain=prose_if_no_gain,
)
