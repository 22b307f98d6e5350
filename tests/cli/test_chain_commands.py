import json

import pytest

import fcm_core

SKY = b"sun sun sun rain rain sun fog sun\n" * 9
WEATHER = b"context,sun,rain\nsun,0.9,0.1\nrain,0.5,0.5\n"


def test_a_twist_is_the_librarys(fcm_lab):
    for more, amount in (((), None), (("--amount", 5), 5)):
        out = fcm_lab("simulate", "--seed", 1, "--twist", "groups", *more)[1]
        expected = fcm_core.simulate(3, 0.1, 1000, 4, 1, "groups", amount)
        assert fcm_core.read_sequence(out.encode()) == expected


def test_a_table_comes_from_a_file_or_from_the_model_command(fcm_lab, tmp_path):
    (path := tmp_path / "weather.csv").write_bytes(WEATHER)
    status, out, err = fcm_lab("simulate", "--table", path, "--length", 500, "--seed", 2)
    known = fcm_core.chain({"sun": {"sun": 9, "rain": 1}, "rain": {"sun": 1, "rain": 1}})
    assert (status, err) == (0, "")
    assert fcm_core.read_sequence(out.encode()) == known.simulate(500, 2)
    table = fcm_lab("model", "-k", 2, "--csv", "--lines", "joined", stdin=SKY)[1].encode()
    _, out, err = fcm_lab("simulate", "--table", "-", "--seed", 2, stdin=table)
    model = fcm_core.fit(SKY.decode().split(), 2)
    assert fcm_core.read_sequence(out.encode()) == model.simulate(1000, 2)
    assert "never saw" in err


def test_the_model_command_gives_the_long_run_and_steps_ahead(fcm_lab):
    model, fitted = fcm_core.fit("AAB" * 30, 1, 0), ("model", "-k", 1, "--alpha", 0)
    found = json.loads(fcm_lab(*fitted, "--json", stdin=b"AAB" * 30)[1])
    assert (found["long_run"], found["entropy_rate"]) == (model.long_run, model.entropy_rate)
    assert "In the long run: A (66.7%), B (33.3%)." in fcm_lab(*fitted, stdin=b"AAB" * 30)[1]
    ahead = (*fitted, "--after", "A", "--steps", 2)
    found = json.loads(fcm_lab(*ahead, "--json", stdin=b"AAB" * 30)[1])
    assert (found["steps"], found["probabilities"]) == (2, {"A": 0.75, "B": 0.25})
    assert "2 steps on" in fcm_lab(*ahead, stdin=b"AAB" * 30)[1]
    found = json.loads(fcm_lab("model", "-k", 13, "--json", stdin=b"AAB" * 30)[1])
    assert found["long_run"] is None and "up to 4,096" in found["notes"][0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("simulate", "--table", "-", "-k", 2, "--twist", "lag"), "cannot go with -k, --twist."),
        (("simulate", "--table", "-"), "for 'rain' after 'sun' is negative"),
        (("simulate", "--table", "absent.csv"), "absent.csv: No such file"),
        (("simulate", "--amount", 2), "An amount needs a twist"),
        (("model", "--steps", 2), "give one with --after"),
    ],
)
def test_a_mistake_is_one_line(fcm_lab, words, message):
    status, out, err = fcm_lab(*words, stdin=WEATHER.replace(b"0.1", b"-1"))
    assert (status, out, err.count("\n")) == (1, "", 1) and message in err
