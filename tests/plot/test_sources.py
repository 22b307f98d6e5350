import numpy as np
import pytest

import fcm_core
import fcm_plot

TWO = {"<b>a</b>": "AAAAAAAAAB", "b": "BBBBBBBBBA"}


def test_one_target_gets_a_ranking_and_its_stretches():
    result = fcm_core.identify("A" * 20 + "B" * 30, TWO, 0, 1)
    frame, ranking = result.to_frame(), fcm_plot.identify(result)
    assert ranking.data[0].x == pytest.approx(sorted(frame.bps))
    assert ranking.layout.yaxis.ticktext == ("b", "&#60;b&#62;a&#60;/b&#62;")
    along = fcm_plot.identify(result, locate=True)
    assert {(band.x0, band.x1) for band in along.layout.shapes} == {(0, 20), (20, 50)}
    assert along.data[0].y[-1] == pytest.approx(frame.bits[1] - frame.bits[0])


def test_many_targets_give_the_twenty_with_the_lowest_nrc():
    targets = {f"t{n}": fcm_core.simulate(0, 1, 50, 2, seed=n) for n in range(25)}
    result = fcm_core.identify(targets, "AAAB" * 9, 0, 1)
    top, figure = (
        result.to_frame().sort_values("nrc", kind="stable")[:20],
        fcm_plot.identify(result),
    )
    assert list(figure.layout.yaxis.ticktext) == top.target.tolist()
    assert figure.data[0].x == pytest.approx(top.nrc.tolist())
    assert fcm_plot.identify(result, "t3").data[0].x == pytest.approx([result.to_frame().bps[3]])


def test_an_infinite_cost_gets_its_sign_and_no_bar():
    figure = fcm_plot.identify(fcm_core.identify("AA", {1: "AA", 2: "BB"}, 0, 0))
    assert figure.data[1].text == ("0.000", "∞") and np.isfinite(figure.layout.xaxis.range).all()


def test_anything_but_a_result_is_refused():
    with pytest.raises(fcm_core.InputError, match="not a str"):
        fcm_plot.identify("ABAB")
