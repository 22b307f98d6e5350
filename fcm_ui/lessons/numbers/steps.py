"""The numbers of Step through: each symbol's counts and cost, and the coder's interval."""

import math
from functools import partial

from fcm_core.models.context_trees import start_mark
from fcm_core.models.stepping import Step
from fcm_plot.text.notation import fixed, number
from fcm_ui.data import computed
from fcm_ui.data import settings as s
from fcm_ui.data.scene import Scene
from fcm_ui.lessons.numbers import ppm
from fcm_ui.lessons.numbers.number import Number, as_percent, doubled, lead, needed, nth, places
from fcm_ui.lessons.numbers.sequence import stepped
from fcm_ui.lessons.numbers.spelling import NOTHING, listed, segments, spelled

INPUTS = (s.STEP_ON, s.TEXT, s.STEP_K, s.STEP_ALPHA, s.STEP_START, s.STEP_PIN)
_at_place = partial(Number, span=range(1, s.MOST_STEPS + 1))


def _model(scene: Scene, is_pinned: bool) -> tuple[int, float]:
    own = scene[s.STEP_K], scene[s.STEP_ALPHA]
    return needed(scene[s.STEP_PIN] or None) if is_pinned else own


def _steps(scene: Scene, is_pinned: bool = False) -> list[Step]:
    k, alpha = _model(scene, is_pinned)
    return computed.steps(stepped(scene), k, alpha, s.MOST_STEPS, scene[s.STEP_START])


def _step(scene: Scene, place: int, is_pinned: bool = False) -> Step:
    return nth(_steps(scene, is_pinned), place)


def _alphabet(scene: Scene) -> tuple[str, ...]:
    return stepped(scene).sequence.alphabet


def _contexts(scene: Scene) -> list[tuple[int, ...] | None]:
    """List each symbol's context, or None for a blind guess. The start mark is the symbol r."""
    sequence, k = stepped(scene).sequence.head(s.MOST_STEPS), scene[s.STEP_K]
    pad = {"blind": (), "padded": (0,), "marked": (len(sequence.alphabet),)}[scene[s.STEP_START]]
    found = []
    for segment in segments(sequence):
        padded = (*pad * k, *segment)
        found += [padded[t - k : t] if t >= k else None for t in range(len(pad) * k, len(padded))]
    return found


def _context(scene: Scene, place: int) -> str:
    _step(scene, place)  # which refuses a place past the end
    context, alphabet = _contexts(scene)[place - 1], _alphabet(scene)
    return spelled(context or (), (*alphabet, start_mark(alphabet))) or NOTHING


def _followers(scene: Scene, place: int) -> str:
    if not _step(scene, place).has_context:
        return NOTHING
    *earlier, own = _contexts(scene)[:place]
    both = zip(_steps(scene), earlier, strict=False)
    return listed((step.symbol for step, context in both if context == own), _alphabet(scene))


def _seen(scene: Scene, place: int) -> int:
    step = _step(scene, place)
    return step.counts[step.symbol]


def _fraction(scene: Scene, place: int, is_pinned: bool = False) -> str:
    """Write (n + α)/(N + rα) without cancelling, so that a reader can see the counts in it."""
    step, (_, alpha) = _step(scene, place, is_pinned), _model(scene, is_pinned)
    size, total = len(step.counts), sum(step.counts)
    if not total:
        return f"1/{size}"
    return f"{step.counts[step.symbol] + alpha:.10g}/{total + size * alpha:.10g}"


def _total(scene: Scene, place: int | None = None, is_pinned: bool = False) -> float:
    if place:
        _step(scene, place)
    return sum(step.cost for step in _steps(scene, is_pinned)[:place])


def _bitrate(scene: Scene) -> float:
    return _total(scene) / len(_steps(scene))


def _lead(scene: Scene) -> float:
    return lead(_total(scene), _total(scene, is_pinned=True))


def _below(scene: Scene, place: int) -> float:
    step = _step(scene, place)
    return math.fsum(step.probabilities[: step.symbol])


def _code_length(scene: Scene, place: int) -> int:
    """Return ⌈−log2 width⌉ + 1. The rounding keeps a width of exactly 1/8 at 3 bits."""
    bits = _total(scene, place)
    return math.ceil(round(needed(bits if bits < math.inf else None), 9)) + 1


def _tries(scene: Scene, place: int) -> list[ppm.Try]:
    _step(scene, place)
    return ppm.tries(stepped(scene).sequence.head(place), scene[s.STEP_K])


NUMBERS = {
    "step_k": Number(lambda at: at[s.STEP_K]),
    "step_alpha": Number(lambda at: float(at[s.STEP_ALPHA]), number),
    "step_bitrate": Number(_bitrate, places(3)),
    "step_perplexity": Number(lambda at: doubled(_bitrate(at)), places(2)),
    "step_lead": Number(_lead, places(2)),
    "step_odds": Number(lambda at: doubled(_lead(at)), number),
    "symbol.N": _at_place(
        lambda at, n: spelled([_step(at, n).symbol], _alphabet(at)), is_text=True
    ),
    "context.N": _at_place(_context, is_text=True),
    "context.followers.N": _at_place(_followers, is_text=True),
    "context.count.N": _at_place(lambda at, n: sum(_step(at, n).counts)),
    "seen.N": _at_place(_seen),
    "fraction.N": _at_place(_fraction, is_text=True),
    "probability.N": _at_place(lambda at, n: 2 ** -_step(at, n).cost, as_percent),
    "cost.N": _at_place(lambda at, n: _step(at, n).cost, places(2)),
    "cost.total": Number(_total, places(0)),
    "cost.total.N": _at_place(_total, places(2)),
    "pinned_fraction.N": _at_place(partial(_fraction, is_pinned=True), is_text=True),
    "pinned_cost.N": _at_place(lambda at, n: _step(at, n, is_pinned=True).cost, places(2)),
    "pinned_cost.total": Number(partial(_total, is_pinned=True), places(0)),
    "interval.below.N": _at_place(_below, fixed),
    "interval.low.N": _at_place(lambda at, n: _step(at, n).low, fixed),
    # Not the difference of its ends, which is 0 in floating point after about 53 bits.
    "interval.width.N": _at_place(lambda at, n: 2 ** -_total(at, n), partial(number, digits=4)),
    "interval.bits.N": _at_place(_code_length),
    "ppm.N": _at_place(lambda at, n: ppm.probability(_tries(at, n)), as_percent),
    "ppm.factors.N": _at_place(lambda at, n: ppm.factors(_tries(at, n)), is_text=True),
    "ppm.working.N": _at_place(lambda at, n: ppm.working(_tries(at, n)), is_text=True),
}
