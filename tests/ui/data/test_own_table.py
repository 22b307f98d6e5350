import pytest

from fcm_core.reading.chain_files import read_table
from fcm_ui.controls.table_editor import as_csv
from fcm_ui.data.own_table import PRESETS, OwnTable

WEATHER = PRESETS["Sticky weather"]


@pytest.mark.parametrize("names", [("a,b", "c;%2C"), ("=1", "-"), (" ", "é"), ("1", "01")])
@pytest.mark.parametrize("order", [0, 1, 2])
def test_a_table_comes_back_from_its_link_and_its_file(names, order):
    table = WEATHER.with_names(names).at_order(order)
    assert OwnTable.parse(str(table)) == table
    assert read_table(as_csv(table)) == table.chain


def test_a_stored_file_of_version_1():
    stored = b"context,P(sun),P(rain),format_version\r\nsun,0.9,0.1,1\r\nrain,0.5,0.5,1\r\n"
    assert read_table(stored) == WEATHER.chain


def test_a_symbol_keeps_its_numbers():
    assert str(WEATHER.with_names(("rain", "sun"))) == "rain,sun;0.5,0.5;0.1,0.9"
    assert str(PRESETS["A cycle"].with_names(("green", "red"))) == "green,red;0.05,0;0.95,0.05"
    assert WEATHER.at_order(2).chain.predict("sun rain") == WEATHER.chain.predict("rain")
    assert WEATHER.at_order(2).at_order(1) == WEATHER


def test_twelve_symbols_fit_at_order_1_but_not_at_2():
    ratings = WEATHER.with_names(tuple(f"R{n}" for n in range(12)))
    assert OwnTable.parse(str(ratings)).chain.k == 1
    with pytest.raises(ValueError, match="At order 2, a table here has up to 6 symbols, not 12"):
        ratings.at_order(2)


def test_each_preset_makes_its_point():
    weather, cycle, parity, die = (table.chain for table in PRESETS.values())
    assert weather.cohen_kappa(2)[1] > 0.1 and not weather.pami()[1:].any()
    assert (cycle.k, (cycle.cohen_kappa(6) > 0).tolist()) == (1, [False, False, True] * 2)
    assert parity.pami()[0] == parity.cramer_v()[0] == 0 < parity.pami()[1]
    assert not die.pami().any()


@pytest.mark.parametrize(
    "text",
    [
        *("", "a,b", "a;1", "a,a;1,1", "a,;1,1", "a,b;1", "a,b;1,1;1", "a,b;1,x", "a,b;0,0"),
        *("a,b;nan,1", "a,b;1e999,1", "a,b;1e-30,1", "a,b" + ";1,1" * 3, "a,b" + ";1,1" * 8),
        *(",".join("abcdefghijklm") + ";1" + ",1" * 12, "a,%0A;1,1", "a," + "b" * 41 + ";1,1"),
    ],
)
def test_a_bad_link_is_refused(text):
    with pytest.raises(ValueError, match=r"\w"):
        OwnTable.parse(text)
