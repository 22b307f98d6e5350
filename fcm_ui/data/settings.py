"""Every setting that a link can carry.

The names and the defaults are public: a link leaves out whatever is at its default.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from fcm_core.errors import MAX_ORDER
from fcm_core.examples import EXAMPLES
from fcm_core.rivalry.kinds import KINDS as RIVALS
from fcm_core.sequences.twists import TWISTS
from fcm_core.study.curves import WATCHED
from fcm_core.study.designs import STUDY_METHODS
from fcm_core.study.sweeps import VARIED
from fcm_ui.data import offered
from fcm_ui.data.own_table import PRESETS, OwnTable

Value = TypeVar("Value")

ALL: dict[str, "Setting[Any]"] = {}  # that a link carries
EVERY: dict[str, "Setting[Any]"] = {}
LARGEST_K, SMALLEST_ALPHA, LARGEST_ALPHA = 12, 1e-6, 1e6
MOST_PINS, MOST_VARIED = 3, 5
ALL_ORDERS = range(MAX_ORDER + 1)
MOST_STEPS, MOST_FLIPS = 300, 1_000


@dataclass(frozen=True)
class Rule(Generic[Value]):
    """`parse` raises ValueError for any text that `words` does not describe."""

    parse: Callable[[str], Value]
    words: str


@dataclass(frozen=True, eq=False)
class Setting(Generic[Value]):
    name: str
    default: Value
    rule: Rule[Value]
    in_link: bool = True

    def __post_init__(self) -> None:
        EVERY[self.name] = self
        if self.in_link:
            ALL[self.name] = self

    def checked(self, value: Any) -> Value:
        """A value from the browser, held to the same rule as a link's."""
        try:
            return self.rule.parse(as_text(tuple(value) if isinstance(value, list) else value))
        except ValueError:
            raise ValueError(f"That was not taken: it must be {self.rule.words}.") from None


def as_text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(as_text, value))
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class PerPin:
    """A value for each pinned sequence."""

    values: tuple[Any, ...] = ()

    def __str__(self) -> str:
        return ";;".join(map(as_text, self.values))


def _rule(
    convert: Callable[[str], Value], allowed: Callable[[Value], bool], words: str
) -> Rule[Value]:
    def parse(text: str) -> Value:
        if not allowed(value := convert(text)):
            raise ValueError(text)
        return value

    return Rule(parse, words)


def _whole(low: int, high: int) -> Rule[int]:
    return _rule(
        int, lambda value: low <= value <= high, f"a whole number from {low:,} to {high:,}"
    )


def _one_of(*names: str) -> Rule[str]:
    return _rule(str, lambda value: value in names, f"one of {', '.join(n for n in names if n)}")


def _source(*names: str) -> Rule[str]:
    words = f"{_one_of(*names).words}, or the name of one of the course's files"
    return _rule(str, lambda name: name in names or name in offered.files, words)


def _several(rule: Rule[Value], most: int, fewest: int = 0) -> Rule[tuple[Value, ...]]:
    return _rule(
        lambda text: tuple(sorted({rule.parse(part) for part in text.split(",") if part})),  # type: ignore[type-var]
        lambda values: fewest <= len(values) <= most,
        f"up to {most} values with commas between them, each {rule.words}",
    )


def _record(*rules: Rule[Any]) -> Rule[tuple[Any, ...]]:
    def parse(text: str) -> tuple[Any, ...]:
        if not text:
            return ()
        return tuple(rule.parse(part) for rule, part in zip(rules, text.split(","), strict=True))

    return Rule(parse, f"{len(rules)} valid settings with commas between them")


def _per_pin(rule: Rule[Any]) -> Rule[PerPin]:
    return _rule(
        lambda text: PerPin(tuple(map(rule.parse, text.split(";;"))) if text else ()),
        lambda found: len(found.values) <= MOST_PINS and () not in found.values,
        f"{rule.words}, or up to {MOST_PINS} such with ;; between them",
    )


def _span(rule: Rule[Value]) -> Rule[tuple[Any, ...]]:
    words = f"two values, the smaller first, each {rule.words}"
    return _rule(_record(rule, rule).parse, lambda ends: bool(ends) and ends[0] <= ends[1], words)


_SWITCH = _one_of("off", "on")
_ORDER = _whole(0, LARGEST_K)
_ANY_ORDER = _whole(0, MAX_ORDER)
_LENGTH = _whole(100, 1_000_000)
_SEED = _whole(0, 2**53 - 1)
_ALPHA = _rule(
    lambda text: float(text) + 0.0,  # not −0
    lambda value: value == 0 or SMALLEST_ALPHA <= value <= LARGEST_ALPHA,
    "0 or a number from 0.000001 to 1,000,000",
)

# The sequence, which all pages share.
SOURCE = Setting("source", "simulated", _source("simulated", "table", *EXAMPLES, "paste", "upload"))
K = Setting("k", 3, _ORDER)
ALPHA = Setting("alpha", 0.3, _ALPHA)
LENGTH = Setting("length", 100_000, _LENGTH)
ALPHABET_SIZE = Setting("alphabet_size", 4, _whole(2, 26))
SEED = Setting("seed", 1, _SEED)
SEQUENCE: tuple[Setting[Any], ...] = (SOURCE, K, ALPHA, LENGTH, ALPHABET_SIZE, SEED)
DEEPEST = Setting("max_order", 10, _whole(1, MAX_ORDER))
PIN = Setting("pin", PerPin(), _per_pin(_record(*(setting.rule for setting in SEQUENCE))))
TWIST = Setting("twist", "none", _one_of("none", *TWISTS))
AMOUNT: Setting[Any] = Setting(
    "amount",
    "usual",
    _rule(
        lambda text: text if text == "usual" else float(text) + 0.0,
        lambda value: value == "usual" or 0 <= float(value) <= 1e6,
        "usual, or a number from 0 to 1,000,000",
    ),
)
TABLE = Setting(
    "table",
    PRESETS["Sticky weather"],
    Rule(
        OwnTable.parse,
        "2 to 12 names, then a row of numbers for each of up to 36 contexts, none negative "
        "and not all 0, with commas within a row and semicolons between rows",
    ),
)
EDITOR = Setting("editor", "off", _SWITCH)
# What else makes the sequence, and where a pin keeps it.
PINNED_TOO: dict[Setting[Any], Setting[Any]] = {
    one: Setting(f"pin_{one.name}", PerPin((one.default,)), _per_pin(one.rule))
    for one in (TWIST, AMOUNT, TABLE)
}


LESSON = Setting(
    "lesson",
    "",
    _rule(str, lambda name: not name or name in offered.lessons, "one of this course's lessons"),
)
PRESENT = Setting("present", "off", _SWITCH)

# Step through
STEP_ON = Setting("step_on", "text", _one_of("text", "sequence"))
TEXT = Setting(
    "text",
    "ABRACADABRA ABRACADABRA",
    _rule(str, lambda text: len(text) <= MOST_STEPS, f"at most {MOST_STEPS} characters"),
)
STEP_K = Setting("step_k", 1, _ORDER)
STEP_ALPHA = Setting("step_alpha", 0.5, _ALPHA)
STEP = Setting("step", 9, _whole(1, MOST_STEPS))
STEP_PIN: Setting[tuple[Any, ...]] = Setting("step_pin", (), _record(_ORDER, _ALPHA))

# Simulate and Likelihood
ALSO_K: Setting[tuple[int, ...]] = Setting("also_k", (), _several(_ANY_ORDER, 4))
TASK = Setting("task", "read", _one_of("read", "continue"))
START = Setting("start", 1, _whole(1, 10**15))  # a position counts missing steps too
CONTINUE_K: Setting[tuple[int, ...]] = Setting("continue_k", (0, 2, 5), _several(_ANY_ORDER, 4))
CONTINUE_ALPHA = Setting("continue_alpha", "zero", _one_of("zero", "fitted"))
CONTINUE_SEED = Setting("continue_seed", 1, _SEED)
CURVES = Setting("curves", "levelled", _one_of("levelled", "mirror"))

# Dependence
REPLICATES = Setting("replicates", 100, _whole(0, 1_000_000))
BOXES = Setting("boxes", "shuffles", _one_of("shuffles", "model"))
EXCESS = Setting("excess", "off", _SWITCH)
VARY = Setting("vary", "none", _one_of("none", "alpha", "k", "both"))
VARY_ALPHA: Setting[tuple[float, ...]] = Setting(
    "vary_alpha", (0.01, 0.1, 1.0), _several(_ALPHA, MOST_VARIED)
)
VARY_K: Setting[tuple[int, ...]] = Setting("vary_k", (2, 5, 8), _several(_ORDER, MOST_VARIED))
LAG = Setting("lag", 0, _ANY_ORDER)
LAG_OF = Setting("lag_of", 1, _whole(1, MOST_VARIED**2 + MOST_PINS))

# Sweep
SWEEP = Setting("sweep", "length", _one_of(*VARIED))
WATCH = Setting("watch", "found", _one_of(*WATCHED))

# Model
FITTED, MOST_TYPED = "fitted", 1_000


def _or_fitted(rule: Rule[Any]) -> Rule[Any]:
    return Rule(
        lambda text: text if text == FITTED else rule.parse(text), f"fitted, or {rule.words}"
    )


_TYPED = _rule(str, lambda text: len(text) <= MOST_TYPED, f"at most {MOST_TYPED:,} characters")
_PLACE = _whole(0, 10**15)
MODEL = Setting("model", "table", _one_of("table", "ahead", "surprise", "other"))
MODEL_K: Setting[Any] = Setting("model_k", FITTED, _or_fitted(_ANY_ORDER))
MODEL_ALPHA: Setting[Any] = Setting("model_alpha", FITTED, _or_fitted(_ALPHA))
CONTEXT = Setting("context", "", _TYPED)
STEPS = Setting("steps", 10, _whole(1, 1_000))
REACH = Setting("reach", "", _TYPED)
FIND = Setting("find", "", _TYPED)
SORT = Setting(
    "sort", "commonest", _one_of("commonest", "rarest", "alphabet", "surest", "least_sure")
)
TABLE_PAGE = Setting("table_page", 1, START.rule)
SURPRISE = Setting("surprise", "series", _one_of("series", "position"))
ZOOM = Setting("zoom", 0, _PLACE)
AROUND = Setting("around", 0, _PLACE)
RANK = Setting("rank", 1, START.rule)
AGAINST = Setting("against", "rest", _source("rest", "simulated", *EXAMPLES, "upload"))
HELD_OUT = Setting("held_out", 50, _whole(5, 95))
SNIPPET = Setting("snippet", "", _TYPED)

# Is it really memory?
RIVAL = Setting("rival", "best", _one_of("best", *RIVALS))

# Beyond one k
BEYOND = Setting("beyond", "tree", _one_of("tree", "mixture"))
TREE_BETA = Setting(
    "tree_beta", 0.5, _rule(float, lambda value: 0 < value < 1, "above 0 and below 1")
)
MIXTURE_OFF: Setting[tuple[int, ...]] = Setting("mixture_off", (), _several(_whole(0, 32), 32))
MIXTURE_REPEAT = Setting("mixture_repeat", "no", _one_of("no", "yes"))
TREE_BRANCH: Setting[tuple[int, ...]] = Setting(
    "tree_branch",
    (),
    _rule(
        lambda text: tuple(map(_whole(0, 256).parse, text.split(","))) if text else (),
        lambda symbols: len(symbols) <= MAX_ORDER,
        f"up to {MAX_ORDER} whole numbers from 0 to 256, with commas between them",
    ),
)

# Study
STUDY = Setting("study", "recovery", _one_of("recovery", "features", "file"))
STUDY_LENGTHS: Setting[tuple[int, ...]] = Setting(
    "study_lengths", (1_000, 10_000, 100_000), _several(_LENGTH, 4, fewest=1)
)
STUDY_SEQUENCES = Setting("study_sequences", 100, _whole(1, 1_000_000))
STUDY_K: Setting[tuple[Any, ...]] = Setting("study_k", (1, 10), _span(_whole(1, MAX_ORDER)))
STUDY_ALPHA: Setting[tuple[Any, ...]] = Setting(
    "study_alpha", (0.0, 1.0), _span(_rule(_ALPHA.parse, lambda value: value <= 2, "0 to 2"))
)
STUDY_STEP = Setting(
    "study_step", 0.005, _rule(float, lambda value: 0.001 <= value <= 1, "0.001 to 1")
)
STUDY_ALPHABET = Setting("study_alphabet_size", 4, ALPHABET_SIZE.rule)
STUDY_SEED = Setting("study_seed", 1, _SEED)
STUDY_CUTOFF = Setting("study_cutoff", "off", _SWITCH)
STUDY_STOP = Setting("study_stop", 0, _whole(0, 10**9))
STUDY_ALL = Setting("all_methods", "off", _SWITCH)
STUDY_TAB = Setting(
    "tab", "accuracy", _one_of("accuracy", "map", "confusion", "alpha", "bitrate", "calibration")
)
STUDY_METHOD = Setting("method", "two_step", _one_of(*STUDY_METHODS))

# Is it random?
FLIPS = Setting(
    "flips",
    "",
    _rule(str, lambda text: len(text) <= MOST_FLIPS, f"at most {MOST_FLIPS:,} characters"),
)

# Guess
PUZZLE = Setting("puzzle", 1, _SEED)
PUZZLE_LENGTH = Setting("puzzle_length", 10_000, _LENGTH)
# A link sets the puzzle, and must not give an answer away.
GUESS_K = Setting("guess_k", 1, _ORDER, in_link=False)
GUESS_ALPHA = Setting("guess_alpha", 0.5, _ALPHA, in_link=False)
