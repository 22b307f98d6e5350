"""The layout of the sidebar, which chooses the sequence that most pages share."""

from dataclasses import replace
from typing import Any

from fcm_core.errors import MAX_ORDER
from fcm_core.sequences.twists import TWISTS
from fcm_plot.text.escaping import in_markdown
from fcm_ui.controls import sliders
from fcm_ui.data import computed, named, offered, settings
from fcm_ui.data.own_table import PRESETS
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Control, Fold, Layout, Sidebar, Slider, Words
from fcm_ui.live.markup import unbroken
from fcm_ui.live.setting import Setting
from fcm_ui.text import chain_sentences

LENGTHS = [*(step * 10**power for power in range(1, 5) for step in (10, 15, 20, 30, 50, 70)), 10**6]

K = sliders.order(
    "Order k", settings.K, typed=f"Type any k from 0 to {MAX_ORDER}.", called="the order k"
)
ALPHA = sliders.alpha("Smoothing α", settings.ALPHA, called="the smoothing α")
_LENGTH = Slider(
    "Length T",
    settings.LENGTH,
    "How many symbols to draw, on a log scale.",
    stops=LENGTHS,
    play="Sweep T from 100 to 1,000,000",
    called="the length T",
)
_ALPHABET_SIZE = Slider(
    "Alphabet size",
    settings.ALPHABET_SIZE,
    "r: how many different symbols there are. DNA has 4.",
    between=(2, 26, 1),
    called="the alphabet size",
)
_DEEPEST = Slider(
    "Largest order tried",
    settings.DEEPEST,
    "K: the deepest order and lag that the methods try. It is never below a simulated k.",
    between=(1, MAX_ORDER, 1),
    called="the largest order tried",
)
_TWIST = Choice(
    "What if…",
    settings.TWIST,
    {"none": "nothing else happens", **{name: kind.what_if for name, kind in TWISTS.items()}},
    "Add a cause that looks like memory. k is then only the order underneath.",
    is_menu=True,
    also_sets=lambda twist: {settings.AMOUNT: settings.AMOUNT.default},
)
_DRAW_AGAIN = Control("draw_again", "Draw again")
_SEED = Control("seed", "Seed", setting=settings.SEED)
_IN_A_SENTENCE: dict[Setting[Any], str] = {
    settings.K: "k",
    settings.ALPHA: "α",
    settings.LENGTH: "the length",
    settings.ALPHABET_SIZE: "the alphabet's size",
}
_POINTS = {
    "Sticky weather": "ν and κ fade slowly, yet only yesterday matters.",
    "A cycle": "κ comes in waves, yet the order is 1.",
    "Parity": "Lag 1 shows nothing at all, and lag 2 decides.",
    "A loaded die": "There is no memory, so any peak is a false one.",
}


def sliders_at(scene: Scene, has_panels: bool) -> list[Slider]:
    """Return the sliders that the scene's source has. This computes nothing."""
    source = scene[settings.SOURCE]
    if source != "simulated":
        return [_LENGTH, _DEEPEST] if source == "table" else [_DEEPEST]
    amount = [_amount(scene)] if scene.twist[0] else []
    return _of_use([*_main_sliders(scene), _ALPHABET_SIZE, _DEEPEST, *amount], scene, has_panels)


def layout(scene: Scene, has_panels: bool, to_try: str) -> Layout:
    """Lay the sidebar out. `to_try` is the setting that a lesson asks the reader to move."""
    source, controls = scene[settings.SOURCE], {"simulated": _simulation, "table": _table}
    return [
        Sidebar([_source(), _about(source)]),
        controls[source](scene, has_panels) if source in controls else None,
        Sidebar([_more(scene, has_panels, to_try)]),
    ]


def long_run(scene: Scene) -> Words:
    """Say what the user's own table comes to in the long run."""
    return Words(in_markdown(chain_sentences.outlook(scene[settings.TABLE].chain).words), "caption")


def _source() -> Choice:
    names = {"simulated": "Simulated", "table": "My own table", **named.titles()}
    return Choice(
        "Sequence",
        settings.SOURCE,
        names | {"paste": "Paste your own", "upload": "Upload a file"},
        "The sequence that every page looks at: drawn from a known model, an example, or yours.",
        is_menu=True,
        also_sets=lambda source: {settings.EDITOR: "on" if source == "table" else "off"},
    )


def _about(source: str) -> Control | Words | None:
    """Describe a named sequence. Of a course's file, also say how it was read, which is a guess."""
    if source in ("paste", "upload"):
        return Control(source)
    if not (subject := named.subject(source)):
        return None
    lines = [in_markdown(named.credit(source))]
    for label, text in computed.facts(subject):
        if label in ("Length", "Alphabet") or (source in offered.files and text != "nothing"):
            more = "…" if len(text) > 400 else ""
            lines.append(f"**{label}:** {in_markdown(unbroken(text[:400]))}{more}")
    return Words("\n\n".join(lines).strip(), "caption")


def _set_by_panels(scene: Scene, has_panels: bool) -> list[Setting[Any]]:
    """List the settings that no panel takes from the sidebar, whose sliders would do nothing."""
    return list(settings.SIDE_BY_SIDE[scene[settings.VARY]]) if has_panels and scene.varied else []


def _of_use(some: list[Slider], scene: Scene, has_panels: bool) -> list[Slider]:
    return [one for one in some if one.setting not in _set_by_panels(scene, has_panels)]


def _main_sliders(scene: Scene) -> list[Slider]:
    return [replace(K, label="Order underneath") if scene.twist[0] else K, ALPHA, _LENGTH]


def _simulation(scene: Scene, has_panels: bool) -> Layout:
    taken = " and ".join(_IN_A_SENTENCE[one] for one in _set_by_panels(scene, has_panels))
    why = Words(f"Side by side sets {taken}.", "caption") if taken else None
    return [
        Sidebar([_of_use(_main_sliders(scene), scene, has_panels), why], in_sight=True),
        Sidebar([_DRAW_AGAIN, _TWIST]),
        None if scene.twist[1] is None else Sidebar([_amount(scene)], in_sight=True),
    ]


def _amount(scene: Scene) -> Slider:
    twist, amount = scene.twist
    kind = TWISTS[str(twist)]
    usual = (stop for stop in kind.stops if stop >= kind.lowest(scene[settings.K]))
    stops = sorted({amount or 0, *usual})
    return Slider(
        kind.label,
        settings.AMOUNT,
        kind.help,
        stops=stops,
        labels=[f"{100 * stop:.3g}%" for stop in stops] if kind.is_share else (),
        value=amount,
        called="the twist's slider",
    )


def _table(scene: Scene, has_panels: bool) -> Layout:
    preset = next((name for name, one in PRESETS.items() if one == scene[settings.TABLE]), None)
    own = [
        Control("table_preset", "Preset", tuple(PRESETS)),
        Words(_POINTS[preset], "caption") if preset else None,
        Control("table_switch", "Edit the table"),
        long_run(scene) if scene[settings.EDITOR] == "off" else None,
    ]
    return [Sidebar(own), Sidebar([_LENGTH], in_sight=True), Sidebar([_DRAW_AGAIN])]


def _more(scene: Scene, has_panels: bool, to_try: str) -> Fold:
    """Fold away what few readers change, unless a link has set it or a lesson asks for it."""
    by_source: dict[str, list[Slider | Control]] = {
        "simulated": [*_of_use([_ALPHABET_SIZE], scene, has_panels), _DEEPEST, _SEED],
        "table": [_DEEPEST, _SEED],
    }
    items = by_source.get(scene[settings.SOURCE], [_DEEPEST])
    folded = (item.setting for item in items if item.setting)
    is_open = any(scene[one] != one.default or one.name == to_try for one in folded)
    return Fold("More settings", items, is_open, key="more")
