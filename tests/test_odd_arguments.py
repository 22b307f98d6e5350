"""A value of the wrong kind gets an InputError from every public function, never a raw error."""

import inspect

import numpy as np
import pytest

import fcm_core
import fcm_plot

FUNCTIONS = [
    thing
    for package in (fcm_core, fcm_plot)
    for name in package.__all__
    if inspect.isfunction(thing := getattr(package, name))
]


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda one: f"{one.__module__}.{one.__name__}")
def test_an_array_of_no_dimensions_is_taken_or_refused(function):
    drawn = fcm_core.simulate(1, 0.3, 100, seed=1)
    sound = {"sequence": drawn, "data": drawn, "k": 1, "alpha": 0.3, "length": 100, "path": b""}
    sound |= {"vary": "length", "values": [100], "replicates": 2, "lengths": (100,), "name": "rain"}
    sound |= {"sequences": 2, "table": [[1, 1], [1, 2]], "k_range": (1, 2), "alpha_range": (0, 0)}
    sound |= {"model": fcm_core.fit(drawn, 1), "targets": drawn, "references": drawn}
    sound |= {"result": fcm_core.identify(drawn, drawn)}
    if function is fcm_core.read_sequence:
        sound = {"source": b"ABABBA"}
    elif function is fcm_plot.sweep:
        sound = {"rows": fcm_core.sweep("length", [100], 2)}
    names, refused = inspect.signature(function).parameters, 0
    for name in names:
        try:
            function(**{n: sound[n] for n in names if n in sound} | {name: np.array(3)})
        except fcm_core.InputError:
            refused += 1
    assert refused


def test_a_list_that_is_nested_deeply_is_refused():
    nested = [100]
    for _ in range(3_000):
        nested = [nested]
    with pytest.raises(fcm_core.InputError, match="The length must be a whole number"):
        fcm_core.sweep("length", nested)
