import fcm_core


def test_an_analysis_shows_each_method_and_its_notes():
    result = fcm_core.analyze("AAAA")
    shown = result._repr_html_()
    assert all(f">{name}<" in shown for name in ("two_step", "grid", "evidence", "optimum"))
    assert "Only one symbol occurs" in shown


def test_a_choice_and_a_fit_show_their_numbers():
    assert ">0.25<" in fcm_core.Choice(3, 0.25, 1.5)._repr_html_()
    flat = fcm_core.fit_alpha("ABC", 1)._repr_html_()
    assert ">any<" in flat
    assert ">∞<" in flat
