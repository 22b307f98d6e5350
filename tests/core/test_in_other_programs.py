"""What a caller's program does with any public call: passes it 1e4, and sends it to a pool."""

import dataclasses
import inspect
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fcm_core
from fcm_core import InputError
from fcm_core.models.model_files import NewerFormatError

TEXT = "ABRACADABRA" * 30
DESIGN = {"k_range": (1, 2), "alpha_range": (0, 1), "alpha_step": 1, "alphabet_size": 3, "seed": 2}
CALLS = {
    "analyze": {"sequence": TEXT, "max_order": 3},
    "as_sequence": {"values": ["sun", None, "rain"]},
    "bitrate": {"sequence": TEXT, "k": 2, "alpha": 1},
    "chain": {"table": [[9, 1], [5, 5]]},
    "chance": {"sequence": TEXT, "max_lag": 2},
    "cohen_kappa": {"sequence": TEXT, "max_lag": 2},
    "context_tree": {"sequence": TEXT, "max_depth": 3},
    "continue_sequence": {"sequence": TEXT, "k": 2, "alpha": 1, "length": 9, "seed": 1},
    "conventions": {"sequence": TEXT, "k": 2, "alpha": 1},
    "cramer_v": {"sequence": TEXT, "max_lag": 2},
    "example": {"name": "rain"},
    "features_study": {"length": 100, "replicates": 2, "max_lag": 3, **DESIGN},
    "fit": {"sequence": TEXT, "k": 2},
    "fit_alpha": {"sequence": TEXT, "k": 2},
    "identify": {"targets": "ABBA", "references": TEXT, "k": 2, "alpha": 1, "each": True},
    "load": {"path": (Path(__file__).parent / "models/format_1/fitted.fcm").read_bytes()},
    "log_likelihood": {"sequence": TEXT, "k": 2, "alpha": (1, 2)},
    "mixture": {"sequence": TEXT, "orders": (0, 2)},
    "pami": {"sequence": TEXT, "max_lag": 2},
    "read_sequence": {"source": b">one\nACGT\n>two\nGGA\n", "max_symbols": 1000},
    "recovery_study": {"lengths": (100, 200), "sequences": 3, **DESIGN},
    "replicates": {"sequence": TEXT, "count": 3, "max_lag": 2, "seed": 1, "excess": True},
    "rivals": {"sequence": TEXT, "max_order": 2},
    "shuffle": {"sequence": TEXT, "seed": 1},
    "simulate": {"k": 2, "alpha": 1, "length": 50, "alphabet_size": 3, "seed": 1},
    "sweep": {"vary": "length", "values": (100, 200), "replicates": 2, "seed": 1, "k": 1},
    "symbol_costs": {"sequence": TEXT, "k": 2, "alpha": 1},
}
METHODS = {"to_frame": (), "to_dict": (), "predict": ("AB",), "score": ("ABBA",), "surface": ()}


def seen(value):
    """All that a user can see of a result, with the types of its numbers."""
    if dataclasses.is_dataclass(value):
        names = [name for name in dir(value) if name[0] != "_"]
        found = {name: getattr(value, name) for name in names}
        calls = {name: found[name](*METHODS[name]) for name in METHODS.keys() & found.keys()}
        return type(value), seen(
            {n: v for n, v in sorted(found.items()) if not callable(v)} | calls
        )
    if isinstance(value, pd.DataFrame):
        return value.to_csv()
    if isinstance(value, np.ndarray):
        return value.dtype, repr(value.tolist())
    if isinstance(value, dict):
        return {name: seen(item) for name, item in value.items()}, getattr(value, "__dict__", None)
    return list(map(seen, value)) if isinstance(value, list | tuple) else repr(value)


def with_numbers_as(kind, value):
    if isinstance(value, tuple):
        return tuple(map(kind, value))
    return kind(value) if type(value) is int else value


def test_every_public_function_is_here():
    public = {name for name in fcm_core.__all__ if inspect.isfunction(getattr(fcm_core, name))}
    assert CALLS.keys() == public


@pytest.mark.parametrize("name", CALLS)
def test_a_result_pickles_before_and_after_use(name):
    result = getattr(fcm_core, name)(**CALLS[name])
    fresh, expected, used = pickle.dumps(result), seen(result), pickle.dumps(result)
    assert seen(pickle.loads(fresh)) == seen(pickle.loads(used)) == expected


def test_a_prediction_pickles_with_its_context():
    prediction = fcm_core.fit(TEXT, 2).predict("AB")
    copy = pickle.loads(pickle.dumps(prediction))
    assert (copy, copy.context, copy.count) == (prediction, ("A", "B"), 60)


def test_a_sequence_comes_back_as_unchangeable_as_it_left():
    sequence = pickle.loads(pickle.dumps(fcm_core.as_sequence(TEXT)))
    assert not sequence.symbols.flags.writeable
    assert not sequence.bounds.flags.writeable


def kinds_of(error):
    return {error}.union(*map(kinds_of, error.__subclasses__()))


def test_every_kind_of_error_pickles():
    errors = []
    for source, options in [
        (b"", {}),
        (b"ACGT", {"kind": "no such"}),
        (b"%PDF-1.4", {}),
        (b"ACGT" * 9, {"max_symbols": 5}),
        (b"sky,wind\nsun,low\nrain,high\nsun,low\nsun,high\n", {}),
    ]:
        with pytest.raises(InputError) as caught:
            fcm_core.read_sequence(source, **options)
        errors.append(caught.value)
    errors.append(NewerFormatError("is of a later release."))
    kinds = {kind for kind in kinds_of(InputError) if kind.__module__.startswith("fcm_core")}
    assert set(map(type, errors)) == kinds
    for error, copy in zip(errors, pickle.loads(pickle.dumps(errors)), strict=True):
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


@pytest.mark.parametrize("kind", [float, np.float32, np.int16])
@pytest.mark.parametrize("name", CALLS)
def test_a_whole_number_of_any_type_gives_the_same_result(name, kind):
    call, given = getattr(fcm_core, name), CALLS[name]
    recast = {key: with_numbers_as(kind, value) for key, value in given.items()}
    assert seen(call(**recast)) == seen(call(**given))


@pytest.mark.parametrize("name", CALLS)
def test_anything_else_in_a_numbers_place_is_an_input_error(name):
    call, given = getattr(fcm_core, name), CALLS[name]
    for key in (key for key, value in given.items() if type(value) in (int, tuple)):
        for bad in ("2", -1, np.nan, object(), [1, "a"], {"a": 1, "b": 2}):
            with pytest.raises(InputError):
                call(**given | {key: bad})
