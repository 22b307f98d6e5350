"""Glossary: the words that the other pages use."""

from fcm_plot.text.escaping import in_markdown
from fcm_ui.data.scene import Scene
from fcm_ui.live.layout import Columns, Heading, Layout, Words
from fcm_ui.text import glossary
from fcm_ui.views.page import Page

_PAPER = (
    "“The paper” is Contente, Martins, Pinho and Gouveia, *A two-step sequential approach for "
    "hyperparameter selection in finite context models*."
)


def layout(scene: Scene) -> Layout:
    columns: list[Layout] = []
    for title, terms in glossary.sections().items():
        entries = (f"**{in_markdown(term.name)}.** {in_markdown(term.sentence)}" for term in terms)
        columns.append([Heading(title, level=2), Words("\n\n".join(entries))])
    return [Columns(columns, gap="large"), Words(_PAPER, "caption")]


PAGE = Page(
    name="glossary",
    title="Glossary",
    menu="Learn",
    question="What do the words mean?",
    layout=layout,
    kernels=(),
    lists_terms=True,
    on_every_site={},
)
