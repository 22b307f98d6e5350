import pytest


def more(app):
    return next(one for one in app.test.sidebar.expander if one.label == "More settings")


@pytest.mark.parametrize(
    ("query", "is_open"),
    [
        ("k=2&alpha=0.5&twist=lag", False),
        ("seed=2", True),
        ("alphabet_size=3", True),
        ("source=rain&max_order=4", True),
        ("source=rain&seed=2", False),
    ],
)
def test_more_opens_when_a_link_sets_any_of_it(visit, query, is_open):
    assert more(visit(f"likelihood?length=200&{query}")).proto.expanded == is_open


def test_drawing_again_leaves_it_folded(visit):
    app = visit("likelihood?length=200").press("Draw again")
    assert more(app).number_input[0].value != 1
    assert not more(app).proto.expanded
