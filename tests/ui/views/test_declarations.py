"""What all declarations must meet, and the errors that a mistaken one gets."""

import subprocess
import sys
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from fcm_ui.controls import sidebar
from fcm_ui.data import settings
from fcm_ui.data.course import Lesson
from fcm_ui.data.scene import Scene
from fcm_ui.lessons import sliders
from fcm_ui.live.checking import LayoutError
from fcm_ui.live.layout import Choice, Columns, Control, Place, Slider, Words, find, without
from fcm_ui.live.parts import Text, encoded_parts
from fcm_ui.live.setting import EVERY, Setting
from fcm_ui.publishing import plan
from fcm_ui.shell import surround
from fcm_ui.shell.rendering import Renderer
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import Page
from tests.driving import ROOT

SMALL = "length=300&replicates=0&max_order=3&puzzle_length=300&study_lengths=100&study_sequences=3"
VIEWS = [
    *(f"{name}?" for name in PAGES if name != "sweep"),
    "sweep?sweep=alphabet_size&",
    "simulate?task=continue&",
    "simulate?source=table&editor=on&",
    "model?model=ahead&",
    "model?model=other&model_k=1&",
    "beyond?beyond=mixture&",
]


def scene_of(query):
    return Scene({name: EVERY[name].rule.parse(text) for name, text in parse_qsl(query)})


def declared(layout, parts):
    def make(scene):
        yield from parts

    return Page(name="one", title="One", question="?", layout=lambda scene: layout, parts=make)


def shown(page):
    surround.layout(page, Scene())
    return [encoded_parts(parts) for parts in surround.parts(page, Scene())]


def test_each_page_is_named_as_its_folder_and_none_needs_streamlit():
    assert [name for name, page in PAGES.items() if page.name != name] == []
    folders = {path.parent.name for path in ROOT.glob("fcm_ui/views/*/declaration.py")}
    assert folders == PAGES.keys()
    code = "import sys, fcm_ui.views.catalogue; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert "fcm_ui.views.study.declaration" in loaded and "streamlit" not in loaded


@pytest.mark.parametrize("name", PAGES)
def test_what_present_keeps_and_a_site_moves_are_settings_or_widgets(name, visit):
    page = PAGES[name]
    assert set(page.on_every_site or ()) <= EVERY.keys()
    if keys := set(page.main_controls) - EVERY.keys():
        assert keys <= {button.key for button in visit(f"{name}?{SMALL}").test.button}


@pytest.mark.parametrize("view", VIEWS)
def test_a_site_knows_the_words_on_every_button(view, visit):
    name, _, query = (view + SMALL).partition("?")
    page, scene = PAGES[name], scene_of(query)
    layout = [surround.sidebar(page, scene), surround.layout(page, scene)]
    known = {word for one in find(layout, Control) for word in (one.label, *one.options)}
    assert {button.label for button in visit(view + SMALL).test.button} <= known


@pytest.mark.parametrize("view", VIEWS)
def test_no_words_outside_the_parts_change_along_a_lessons_slider(view):
    """A site lays a page out once, so such words would turn false there."""
    name, _, query = (view + SMALL).partition("?")
    page, scene = PAGES[name], scene_of(query)
    layout = [surround.sidebar(page, scene), page.layout(scene)]
    movable = sliders.offered(Lesson("", "", name, scene.values))
    for slider in (one for one in find(layout, Slider) if one.setting.name in movable):
        stops = plan.stops(slider.data(scene.values))
        for value in (stops[0], stops[len(stops) // 2]):
            moved = Scene({**scene.values, slider.setting.name: slider.setting.checked(value)})
            assert find(page.layout(moved), Words) == find(page.layout(scene), Words), slider.label


def test_a_page_that_fits_is_shown():
    later = {"slow": Text("b")}
    assert (
        len(shown(declared(["a", Place("slow"), Place("b", True)], [{"a": Text("a")}, later]))) == 2
    )


@pytest.mark.parametrize(
    ("layout", "parts", "error", "said"),
    [
        (["leters"], {"letters": Text("")}, LayoutError, "“letters” has no place.*“leters”"),
        (["a", Columns(["b"])], {"a": Text("")}, LayoutError, "No part was made for the place “b”"),
        (["a"], {"a": "plain text"}, TypeError, "“a” is a str. Use a Chart, Text"),
        (["a"], {"a": {"data": []}}, TypeError, "“a” is a dict"),
        ([Text("a")], {}, TypeError, "A layout cannot hold a Text"),
        ([sidebar.K], {}, LayoutError, "Add “Order k” to the `sliders` of One"),
    ],
)
def test_a_mistaken_page_is_refused_by_name(layout, parts, error, said):
    with pytest.raises(error, match=said):
        shown(declared(layout, [parts]))


@pytest.mark.parametrize("element", [Control("rset"), Place("a", on_click="rset")])
def test_a_missing_handler_is_named(element):
    with pytest.raises(LayoutError, match=r"no handler “rset”\. The nearest is “reset”"):
        Renderer(Scene(), {"reset": print}).render([element])


def test_mistakes_in_the_declaration_itself_are_refused_at_once():
    with pytest.raises(ValueError, match=r"“chanse”\. The nearest is “chance”"):
        replace(PAGES["coin"], kernels=("chanse",))
    with pytest.raises(ValueError, match="a setting named “k” already"):
        Setting("k", 1, settings.K.rule)
    with pytest.raises(TypeError, match="needs a Setting"):
        Slider("k", "k", "", between=(0, 1, 1))
    with pytest.raises(TypeError, match="either `between` or `stops`"):
        Slider("k", settings.K, "")


def test_columns_close_up_only_where_a_whole_column_is_taken_out():
    layout = [Columns(["a", "b", "c"], [1, 2, 3]), Columns([["a"], ["d"]], [1, 2])]
    assert without(layout, [Place("a")]) == [Columns(["b", "c"]), Columns([[], ["d"]], [1, 2])]


def test_every_choice_offers_only_values_that_its_setting_takes():
    for view in VIEWS:
        name, _, query = (view + SMALL).partition("?")
        page, scene = PAGES[name], scene_of(query)
        for choice in find([surround.sidebar(page, scene), page.layout(scene)], Choice):
            assert [choice.setting.checked(value) for value in choice.names] == list(choice.names)
