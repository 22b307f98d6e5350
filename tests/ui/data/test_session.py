"""Which addresses a session follows."""

import pytest

from fcm_ui.data import session


def arriving(app, **address):
    app.test.query_params.clear()
    app.test.query_params.update(address)
    return app


def test_a_run_that_was_asked_for_before_the_address_changed_undoes_nothing(visit):
    app = visit("likelihood?length=1000").slide("Smoothing α", 0.7)
    arriving(app, length="1000").run()
    assert app.sliders["Smoothing α"]["value"] == 0.7
    assert app.test.query_params == {"length": "1000", "alpha": "0.7"}


def test_a_pages_link_is_followed_once_and_not_again_when_it_comes_late(visit):
    app = visit("start?k=2&length=1000")
    arriving(app, source="upload").go("likelihood")
    assert app.test.query_params == {"source": "upload"}
    app.tell(values={"source": "rain"})
    assert arriving(app, source="upload").run().test.query_params == {"source": "rain"}


@pytest.mark.parametrize("went_back", [True, None])
def test_back_is_followed_even_if_streamlit_does_not_tell_of_it(visit, monkeypatch, went_back):
    app = visit("likelihood?length=1000").slide("Smoothing α", 0.7)
    monkeypatch.setattr(session, "_went_back", lambda: went_back)
    assert arriving(app, length="1000").run().sliders["Smoothing α"]["value"] == 0.3
