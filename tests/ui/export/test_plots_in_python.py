"""Each page's Python ends by drawing a chart."""

import pytest
from plotly.graph_objects import Figure

SMALL = "length=1000&k=1&max_order=3"


@pytest.mark.parametrize(
    "address",
    [
        "step",
        f"overview?{SMALL}&pin=rain,1,1,100,4,1",
        f"dependence?{SMALL}&replicates=3&lag=2",
        "dependence?source=rain&boxes=model&replicates=3&max_order=3",
        f"likelihood?{SMALL}&curves=mirror",
        f"memory?{SMALL}&twist=period&amount=5&rival=lag",
        *(f"model?{SMALL}&model={view}" for view in ("table", "ahead", "surprise", "other")),
        "model?source=careers&model=surprise",
        *(f"beyond?{SMALL}&beyond={view}" for view in ("tree", "mixture")),
    ],
)
def test_a_pages_python_draws_one_figure_with_data(visit, monkeypatch, address):
    figures = []
    monkeypatch.setattr(Figure, "show", lambda figure: figures.append(figure))
    app = visit(address)
    app.test.session_state["take_away"] = True
    exec(app.run().test.code[0].value, {})
    (figure,) = figures
    first = figure.data[0]
    assert len(first.z if first.type == "heatmap" else first.x) > 1
    for name in {"inside-lag", "picture"} & app.charts.keys():  # the very one that is on show
        title = app.charts[name]["figure"]["layout"]["title"]["text"]
        assert f"<b>{title}</b>" in [label.text for label in figure.layout.annotations]
