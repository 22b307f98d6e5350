"""The layout, the Python and the downloads of Model's table."""

from fcm_plot.text import model_table
from fcm_ui.data import settings
from fcm_ui.data.computed import Files
from fcm_ui.data.fitted import Fit
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Choice, Columns, Control, Layout, Row, Slider, Stack, Words
from fcm_ui.views import saved_models
from fcm_ui.views.model import model_snippets, model_words, table_parts
from fcm_ui.views.pieces import formula, optional, sentence_and_rivals

QUESTION = "What follows each context?"
_SORT = Choice(
    "Sort them by",
    settings.SORT,
    {
        "commonest": "Commonest",
        "rarest": "Rarest",
        "alphabet": "Alphabetical",
        "surest": "Most predictable",
        "least_sure": "Least predictable",
    },
    "A context is predictable where one symbol is very likely to follow it.",
    is_menu=True,
    width=170,
    also_sets=lambda sort: {settings.TABLE_PAGE: 1},
)


def sliders(scene: Scene) -> list[Slider]:
    return []


def layout(scene: Scene, fit: Fit) -> Layout:
    shown, sentence = table_parts.on_show(scene, fit), sentence_and_rivals(scene)
    pages = Control("table_page", "Page") if shown.pages > 1 else None
    left: Layout = [
        Row([Control("search", "Find contexts"), _SORT, pages]),
        optional("transition-table", "no-rows", on_click="choose_context"),
        sentence if scene.on_phone else None,
    ]
    right: Layout = [
        Row([Control("context", "After the context"), edit_button(scene)]),
        Words(shown.error, "error") if shown.error else None,
        "what-follows",
    ]
    return [
        Columns([left, right], widths=[13, 7]),
        None if scene.on_phone else sentence,
        Stack(["coverage", "long-run"], gap="xxsmall"),
        optional("state-diagram", on_click="choose_context"),
        formula("The table and its intervals", model_words.TABLE_FORMULA),
    ]


def edit_button(scene: Scene) -> Control:
    """Offer a copy of the fit to edit. Where a table is the source, a copy would replace it."""
    if scene[settings.SOURCE] == "table":
        return Control("edit_table", "Edit your table")
    return Control("copy_table", "Edit a copy")


def python(scene: Scene, fit: Fit) -> str:
    context = table_parts.on_show(scene, fit).context
    return model_snippets.table(fit, [fit.sequence.alphabet[symbol] for symbol in context])


def files(scene: Scene, fit: Fit) -> Files:
    def whole() -> bytes:
        return b"".join(model_table.csv_parts(fit.table, fit.sequence.alphabet, fit.alpha))

    model = saved_models.saved(lambda: fit.model)
    if table_parts.is_too_large(fit):
        return model
    return {"Whole table (CSV)": ("whole-table.csv", whole), **model}
