"""The settings that several pages, or a page and its lessons, share.

The names and the defaults are public: a link leaves out whatever is at its default.
"""

from dataclasses import dataclass
from typing import Any

from fcm_core.errors import MAX_ORDER
from fcm_core.examples import EXAMPLES
from fcm_core.rivalry.kinds import KINDS as RIVALS
from fcm_core.sequences.twists import TWISTS
from fcm_core.study.curves import WATCHED
from fcm_core.study.designs import STUDY_METHODS
from fcm_core.study.sweeps import VARIED
from fcm_ui.data import offered
from fcm_ui.data.own_table import PRESETS, OwnTable
from fcm_ui.live.setting import Rule, Setting, as_text, one_of, record, rule, several, span, whole

SMALLEST_ALPHA, LARGEST_ALPHA = 1e-6, 1e6
USUAL_ORDERS = range(13)
MOST_PINS, MOST_VARIED = 3, 5
ALL_ORDERS = range(MAX_ORDER + 1)
MOST_STEPS, MOST_FLIPS, MOST_TYPED, MOST_WRITTEN = 300, 1_000, 1_000, 5_000
FITTED, ZERO = "fitted", "zero"


@dataclass(frozen=True)
class PerPin:
    """A value for each pinned sequence."""

    values: tuple[Any, ...] = ()

    def __str__(self) -> str:
        return ";;".join(map(as_text, self.values))


def _source(*names: str) -> Rule[str]:
    words = f"{one_of(*names).words}, or the name of one of the course's files"
    return rule(str, lambda name: name in names or name in offered.files, words)


def _per_pin(each: Rule[Any]) -> Rule[PerPin]:
    return rule(
        lambda text: PerPin(tuple(map(each.parse, text.split(";;"))) if text else ()),
        lambda found: len(found.values) <= MOST_PINS and () not in found.values,
        f"{each.words}, or up to {MOST_PINS} such with ;; between them",
    )


def _or_fitted(each: Rule[Any]) -> Rule[Any]:
    return Rule(
        lambda text: text if text == FITTED else each.parse(text), f"fitted, or {each.words}"
    )


_TYPED = rule(str, lambda text: len(text) <= MOST_TYPED, f"at most {MOST_TYPED:,} characters")
_SWITCH = one_of("off", "on")
_ORDER = whole(0, MAX_ORDER)
_LENGTH = whole(100, 1_000_000)
_SEED = whole(0, 2**53 - 1)
_ALPHA = rule(
    lambda text: float(text) + 0.0,  # not −0
    lambda value: value == 0 or SMALLEST_ALPHA <= value <= LARGEST_ALPHA,
    "0 or a number from 0.000001 to 1,000,000",
)

# The sequence, which all pages share.
SOURCE = Setting("source", "simulated", _source("simulated", "table", *EXAMPLES, "paste", "upload"))
K = Setting("k", 3, _ORDER)
ALPHA = Setting("alpha", 0.3, _ALPHA)
LENGTH = Setting("length", 100_000, whole(10, 1_000_000))
ALPHABET_SIZE = Setting("alphabet_size", 4, whole(2, 26))
SEED = Setting("seed", 1, _SEED)
SEQUENCE: tuple[Setting[Any], ...] = (SOURCE, K, ALPHA, LENGTH, ALPHABET_SIZE, SEED)
DEEPEST = Setting("max_order", 10, whole(1, MAX_ORDER))
PIN = Setting("pin", PerPin(), _per_pin(record(*(setting.rule for setting in SEQUENCE))))
TWIST = Setting("twist", "none", one_of("none", *TWISTS))
AMOUNT: Setting[Any] = Setting(
    "amount",
    "usual",
    rule(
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
    rule(str, lambda name: not name or name in offered.lessons, "one of this course's lessons"),
)
MOST_VARIANTS = 100
VARIANT = Setting("variant", 0, whole(0, MOST_VARIANTS))  # with 0, one is drawn
PRESENT = Setting("present", "off", _SWITCH)

# Step through
STEP_ON = Setting("step_on", "text", one_of("text", "sequence"))
TEXT = Setting(
    "text",
    "ABRACADABRA ABRACADABRA",
    rule(str, lambda text: len(text) <= MOST_STEPS, f"at most {MOST_STEPS} characters"),
)
STEP_K = Setting("step_k", 1, _ORDER)
STEP_ALPHA = Setting("step_alpha", 0.5, _ALPHA)
STEP = Setting("step", 9, whole(1, MOST_STEPS))
STEP_START = Setting("step_start", "blind", one_of("blind", "padded", "marked"))
STEP_PIN: Setting[tuple[Any, ...]] = Setting("step_pin", (), record(_ORDER, _ALPHA))

# Simulate and Likelihood
ALSO_K: Setting[tuple[int, ...]] = Setting("also_k", (), several(_ORDER, 4))
TASK = Setting("task", "read", one_of("read", "continue"))
START = Setting("start", 1, whole(1, 10**15))  # a position counts missing steps too
CONTINUE_K: Setting[tuple[int, ...]] = Setting("continue_k", (0, 2, 5), several(_ORDER, 4))
# Released links write 0 as a word.
CONTINUE_ALPHA: Setting[Any] = Setting(
    "continue_alpha",
    ZERO,
    _or_fitted(
        Rule(lambda text: ZERO if text == ZERO else _ALPHA.parse(text) or ZERO, _ALPHA.words)
    ),
)
CONTINUE_LENGTH = Setting("continue_length", 300, whole(1, MOST_WRITTEN))
PROMPT = Setting("prompt", "", _TYPED)
CONTINUE_SEED = Setting("continue_seed", 1, _SEED)
CURVES = Setting("curves", "levelled", one_of("levelled", "mirror"))

# Dependence
REPLICATES = Setting("replicates", 100, whole(0, 1_000_000))
BOXES = Setting("boxes", "shuffles", one_of("shuffles", "model"))
EXCESS = Setting("excess", "off", _SWITCH)
VARY_ALPHA: Setting[tuple[float, ...]] = Setting(
    "vary_alpha", (0.01, 0.1, 1.0), several(_ALPHA, MOST_VARIED)
)
VARY_K: Setting[tuple[int, ...]] = Setting("vary_k", (2, 5, 8), several(_ORDER, MOST_VARIED))
VARY_LENGTH: Setting[tuple[int, ...]] = Setting(
    "vary_length", (1_000, 10_000, 100_000), several(LENGTH.rule, MOST_VARIED)
)
VARY_ALPHABET_SIZE: Setting[tuple[int, ...]] = Setting(
    "vary_alphabet_size", (4, 8, 16), several(ALPHABET_SIZE.rule, MOST_VARIED)
)
# For each value of `vary`, the settings that differ, each with the setting that lists its values.
SIDE_BY_SIDE: dict[str, dict[Setting[Any], Setting[Any]]] = {
    "none": {},
    "alpha": {ALPHA: VARY_ALPHA},
    "k": {K: VARY_K},
    "both": {K: VARY_K, ALPHA: VARY_ALPHA},
    "length": {LENGTH: VARY_LENGTH},
    "alphabet_size": {ALPHABET_SIZE: VARY_ALPHABET_SIZE},
}
VARY = Setting("vary", "none", one_of(*SIDE_BY_SIDE))
LAG = Setting("lag", 0, _ORDER)
LAG_OF = Setting("lag_of", 1, whole(1, MOST_VARIED**2 + MOST_PINS))

# Sweep
SWEEP = Setting("sweep", "length", one_of(*VARIED))
WATCH = Setting("watch", "found", one_of(*WATCHED))

# Model
_PLACE = whole(0, 10**15)
MODEL = Setting("model", "table", one_of("table", "ahead", "surprise", "other"))
MODEL_K: Setting[Any] = Setting("model_k", FITTED, _or_fitted(_ORDER))
MODEL_ALPHA: Setting[Any] = Setting("model_alpha", FITTED, _or_fitted(_ALPHA))
CONTEXT = Setting("context", "", _TYPED)
STEPS = Setting("steps", 10, whole(1, 1_000))
REACH = Setting("reach", "", _TYPED)
FIND = Setting("find", "", _TYPED)
SORT = Setting(
    "sort", "commonest", one_of("commonest", "rarest", "alphabet", "surest", "least_sure")
)
TABLE_PAGE = Setting("table_page", 1, START.rule)
SURPRISE = Setting("surprise", "series", one_of("series", "position"))
ZOOM = Setting("zoom", 0, _PLACE)
AROUND = Setting("around", 0, _PLACE)
RANK = Setting("rank", 1, START.rule)
AGAINST = Setting("against", "rest", _source("rest", "simulated", *EXAMPLES, "upload"))
HELD_OUT = Setting("held_out", 50, whole(5, 95))
SNIPPET = Setting("snippet", "", _TYPED)

# Is it really memory?
RIVAL = Setting("rival", "best", one_of("best", *RIVALS))

# Beyond one k
BEYOND = Setting("beyond", "tree", one_of("tree", "mixture"))
TREE_BETA = Setting(
    "tree_beta", 0.5, rule(float, lambda value: 0 < value < 1, "above 0 and below 1")
)
MIXTURE_OFF: Setting[tuple[int, ...]] = Setting("mixture_off", (), several(whole(0, 32), 32))
MIXTURE_REPEAT = Setting("mixture_repeat", "no", one_of("no", "yes"))
TREE_BRANCH: Setting[tuple[int, ...]] = Setting(
    "tree_branch",
    (),
    rule(
        lambda text: tuple(map(whole(0, 256).parse, text.split(","))) if text else (),
        lambda symbols: len(symbols) <= MAX_ORDER,
        f"up to {MAX_ORDER} whole numbers from 0 to 256, with commas between them",
    ),
)

# Study
STUDY = Setting("study", "recovery", one_of("recovery", "features", "file"))
STUDY_LENGTHS: Setting[tuple[int, ...]] = Setting(
    "study_lengths", (1_000, 10_000, 100_000), several(_LENGTH, 4, fewest=1)
)
STUDY_SEQUENCES = Setting("study_sequences", 100, whole(1, 1_000_000))
STUDY_K: Setting[tuple[Any, ...]] = Setting("study_k", (1, 10), span(whole(1, MAX_ORDER)))
STUDY_ALPHA: Setting[tuple[Any, ...]] = Setting(
    "study_alpha", (0.0, 1.0), span(rule(_ALPHA.parse, lambda value: value <= 2, "0 to 2"))
)
STUDY_STEP = Setting(
    "study_step", 0.005, rule(float, lambda value: 0.001 <= value <= 1, "0.001 to 1")
)
STUDY_ALPHABET = Setting("study_alphabet_size", 4, ALPHABET_SIZE.rule)
STUDY_SEED = Setting("study_seed", 1, _SEED)
STUDY_CUTOFF = Setting("study_cutoff", "off", _SWITCH)
STUDY_STOP = Setting("study_stop", 0, whole(0, 10**9))
STUDY_ALL = Setting("all_methods", "off", _SWITCH)
STUDY_TAB = Setting(
    "tab", "accuracy", one_of("accuracy", "map", "confusion", "alpha", "bitrate", "calibration")
)
STUDY_METHOD = Setting("method", "two_step", one_of(*STUDY_METHODS))

# Is it random?
FLIPS = Setting(
    "flips",
    "",
    rule(str, lambda text: len(text) <= MOST_FLIPS, f"at most {MOST_FLIPS:,} characters"),
)

# Guess
PUZZLE = Setting("puzzle", 1, _SEED)
PUZZLE_LENGTH = Setting("puzzle_length", 10_000, _LENGTH)
# A link sets the puzzle, and must not give an answer away.
GUESS_K = Setting("guess_k", 1, whole(0, USUAL_ORDERS[-1]), in_link=False)
GUESS_ALPHA = Setting("guess_alpha", 0.5, _ALPHA, in_link=False)
