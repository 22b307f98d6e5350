"""Many series as one sequence: gather them, pick one, and turn durations into steps."""

import math
import re
from array import array
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice

import numpy as np

from fcm_core.errors import InputError
from fcm_core.origin import MOST_NAMES, Reading
from fcm_core.reading.options import ChoiceNeededError, Options, pick
from fcm_core.reading.parsing import letters
from fcm_core.reading.parsing.states import States
from fcm_core.reading.spelling import NUMBER, tidy, trim
from fcm_core.sequence import Sequence, TooLongError, check_length

_CLOCK = re.compile(r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")
_FINEST = 10**6  # durations count to a millionth, which hides what floats add to them


class Durations(dict[str, float]):
    """Each cell's duration as a number. A time such as 0:01:30 is in seconds."""

    def __missing__(self, cell: str) -> float:
        text, length = trim(cell), math.nan
        if NUMBER.fullmatch(text):
            length = float(tidy(text).replace(",", ""))
        elif clock := _CLOCK.fullmatch(text):
            units = zip(clock.groups("0"), (86_400, 3_600, 60, 1), strict=True)
            length = sum(float(count) * seconds for count, seconds in units)
        if not 0 <= length < 1e15:
            raise InputError(f"A duration must be a number that is 0 or more, not {text[:40]!r}.")
        if len(self) < 100_000:
            self[cell] = length
        return length


class Gathered:
    """The codes of all series, end to end. With `durations`, each code stands for a spell."""

    def __init__(self, options: Options, subject: str) -> None:
        self.states, self._options = States(options, subject), options
        self.codes, self.durations, self.starts = array("h"), array("d"), array("q")
        self.names: list[str] = []

    def add(self, name: str, cells: Iterable[str]) -> None:
        self.starts.append(len(self.codes))
        self.names.append(name)
        self.codes.extend(map(self.states.__getitem__, cells))

    def sort(self, owners: "array[int]", names: list[str]) -> None:
        """Bring together the codes of each series, where they came mixed."""
        order = np.argsort(owners, kind="stable")
        self.codes = array("h", np.asarray(self.codes)[order].tobytes())
        if self.durations:
            self.durations = array("d", np.asarray(self.durations)[order].tobytes())
        sizes = np.bincount(owners)
        self.starts, self.names = array("q", (np.cumsum(sizes) - sizes).tobytes()), names

    def sequence(self, reading: Reading, step: float | None = None) -> Sequence:
        """`step` is what one step lasts, unless the user says; None finds the longest that fits."""
        codes, durations = np.asarray(self.codes), np.asarray(self.durations)
        starts, names = np.asarray(self.starts or array("q", [0])), self.names
        is_one = not self.starts or self._options.lines == "joined"
        if durations.size:
            reading.step = self._options.step or step or _common_step(durations)
        if is_one:
            starts = starts[:1]
        elif (chosen := choose(names, self._options, reading)) is not None:
            part = slice(starts[chosen], starts[chosen + 1] if chosen + 1 < starts.size else None)
            codes, durations, starts = codes[part], durations[part], starts[:1]
            names = [str(reading.record)]
        if durations.size:
            codes, starts = _in_steps(codes, durations, starts, self._options, reading)
        return self.states.sequence(codes, reading, None if is_one else starts, names)


def from_runs(text: str, names: list[str], options: Options, reading: Reading) -> Sequence:
    """Series that are each a run of letters, one a line."""
    if options.lines == "joined":
        return letters.from_records(text.replace("\n", ""), options, reading)
    if (chosen := choose(names, options, reading)) is not None:
        text, names = text.split("\n")[chosen], [str(reading.record)]
    return letters.from_records(text, options, reading, names)


def choose(names: list[str], options: Options, reading: Reading) -> int | None:
    """Record the series in the reading, and find the one that is wanted, if only one is."""
    called = (name or str(number) for number, name in enumerate(names, 1))
    reading.record_count = len(names)
    if options.record is None:
        reading.records = list(islice(called, MOST_NAMES))
        return None
    every = list(called)
    reading.records = every[:MOST_NAMES]
    chosen = pick(tidy(options.record), every, "record")
    reading.record = every[chosen]
    reading._leave_out("other series", len(names) - 1)
    return chosen


def _common_step(durations: np.ndarray) -> float:
    """The longest step that every duration is a whole number of."""
    step = math.gcd(*(round(Fraction(length) * _FINEST) for length in np.unique(durations)))
    return step / _FINEST or 1.0


def _in_steps(
    codes: np.ndarray, durations: np.ndarray, starts: np.ndarray, options: Options, reading: Reading
) -> tuple[np.ndarray, np.ndarray]:
    """A step takes the state that holds at its middle, so rounding never adds up."""
    assert reading.step
    with np.errstate(over="ignore", invalid="ignore"):
        edges = np.append(0, np.cumsum(durations / reading.step))
        origins = np.repeat(edges[starts], np.diff(starts, append=codes.size))
        steps = np.floor(edges[1:] - origins + 0.500001) - np.floor(edges[:-1] - origins + 0.500001)
    steps = np.where(codes < 0, np.minimum(steps, 1), steps)  # one gap is as good as many
    total = np.nan_to_num(steps[codes >= 0].sum(), nan=np.inf)
    try:
        check_length(total, options.max_symbols)
    except TooLongError as error:
        message = f"{error} In steps of {reading.step:g} it has {total:,.0f}: take a longer step."
        raise ChoiceNeededError(message, "step") from None
    counts = np.nan_to_num(steps).astype(np.int64)
    reading._leave_out(
        "spells too short for a step", np.count_nonzero((counts == 0) & (codes >= 0))
    )
    return np.repeat(codes, counts), np.append(0, np.cumsum(counts))[starts]
