"""Draw a layout with Streamlit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fcm_plot.charts.base import toolbar
from fcm_ui.controls.widgets import Handlers
from fcm_ui.data import session
from fcm_ui.data.scene import Scene
from fcm_ui.live import components, drag
from fcm_ui.live.checking import LayoutError, nearest
from fcm_ui.live.layout import (
    Choice,
    Columns,
    Control,
    Divider,
    Element,
    Fold,
    Heading,
    Layout,
    Link,
    Place,
    Row,
    Script,
    Sidebar,
    Slider,
    Stack,
    Words,
    elements,
)
from fcm_ui.live.mounting import mount
from fcm_ui.live.parts import Parts, encoded, height_of
from fcm_ui.shell import addresses


@dataclass
class Renderer:
    """`parts` give the charts' heights. `late` gathers each late control, with the place for it."""

    scene: Scene
    handlers: Handlers
    parts: Parts = field(default_factory=dict)
    late: list[tuple[Any, Control]] = field(default_factory=list)

    def render(self, layout: Layout, is_inline: bool = False) -> None:
        """Draw these elements here. An inline slider takes one line."""
        for element in elements(layout):
            self._element(element, is_inline)

    def control(self, control: Control) -> None:
        self._handler(control.name)(control.label, self.scene)

    def _element(self, element: Element, is_inline: bool) -> None:
        match element:
            case Place(name, _, on_click):
                config, height = toolbar(self.scene.on_phone), height_of(self.parts.get(name))
                components.place(
                    name, height, config, self._handler(on_click) if on_click else None
                )
            case Words(text, look, None):
                getattr(st, look)(text)
            case Words(text, look, width):
                getattr(st, look)(text, width=width)
            case Heading(text, level):
                (st.title, st.header, st.subheader)[level - 1](text, anchor=False)
            case Divider():
                st.divider()
            case Link():
                _link(element)
            case Slider():
                components.slider(element.data(self.scene.values), element.width, is_inline)
            case Choice():
                _choice(element)
            case Control(is_late=True):
                self.late.append((st.empty(), element))
            case Control():
                self.control(element)
            case Script():
                self._script(element)
            case Columns():
                self._columns(element)
            case Fold():
                section = _expander(element)
                if section.open or not element.is_lazy:
                    with section:
                        self.render(element.items)
            case Sidebar(items, in_sight=True) if self.scene.on_phone:
                with st.bottom.container(gap=None):  # a phone's sidebar would cover the charts
                    self.render(items, is_inline=True)
            case Sidebar(items):
                with st.sidebar:
                    self.render(items)
            case Stack(items, gap, key, has_border, pixels):
                with st.container(border=has_border, key=key, width=pixels or "stretch", gap=gap):
                    self.render(items)
            case Row():
                with _row(element):
                    self.render(element.items)

    def _columns(self, columns: Columns) -> None:
        if columns.is_single:
            self.render(columns.items)
            return
        shares = columns.widths or len(columns.items)
        made = st.columns(shares, gap=columns.gap, border=columns.has_border)
        for column, item in zip(made, columns.items, strict=True):
            with column:
                self.render([item])

    def _script(self, script: Script) -> None:
        """Mount it with the count of links that were followed, each of which starts it anew."""
        name, reports = script.name, script.reports
        more = {}
        if reports:
            hear = self._handler(reports)
            more[f"on_{reports}_change"] = lambda: hear(st.session_state[name].get(reports))
        data = {**script.data, "jumps": session.jumps()}
        if script.moves:
            drag.state().sliders.add(script.moves.name)
            data |= {"moves": script.moves.name, "heard": drag.state().heard}
        mount(name, name, encoded(data), **more)

    def _handler(self, name: str) -> Callable[..., object]:
        if name not in self.handlers:
            raise LayoutError(
                f"The script gave no handler “{name}”. {nearest(name, self.handlers)}"
            )
        return self.handlers[name]


def _row(row: Row) -> Any:
    return st.container(
        border=False,
        horizontal=True,
        vertical_alignment=row.align,
        gap=row.gap,
        width="content" if row.is_narrow else "stretch",
        height=row.height or "content",
    )


def _expander(fold: Fold) -> Any:
    if fold.is_lazy:
        return st.expander(
            fold.title, fold.is_open, key=fold.key, icon=fold.icon, on_change="rerun"
        )
    if not fold.key:
        return st.expander(fold.title, fold.is_open)
    # With a key, it opens as declared once for each link, and then stays as the reader leaves it.
    jumps = session.jumps()
    if st.session_state.get(fold.key, (None,))[0] != jumps:
        st.session_state[fold.key] = jumps, fold.is_open
    is_open = st.session_state[fold.key][1]
    return st.expander(fold.title, is_open, key=f"{fold.key}-{jumps}", type="compact")


def _link(link: Link) -> None:
    st.page_link(
        addresses.target(link.page),
        label=link.label,
        icon=link.icon,
        icon_position=link.icon_position,
        help=link.help,
        query_params=session.link() if link.sets is None else session.offered(link.sets),
    )


def _choice(choice: Choice) -> None:
    def taken(value: Any) -> Any:
        for setting, other in choice.also_sets(value).items() if choice.also_sets else ():
            session.put(setting, other)
        return value

    def shown(value: Any) -> Any:
        return value if choice.value is None else choice.value

    given = session.bound(choice.setting, shown=shown, taken=taken)
    given |= {"format_func": choice.names.__getitem__, "help": choice.help}
    if choice.hides_label:
        given["label_visibility"] = "collapsed"
    if choice.is_menu:
        st.selectbox(choice.label, list(choice.names), width=choice.width or "stretch", **given)
    else:
        st.segmented_control(choice.label, list(choice.names), required=True, **given)
