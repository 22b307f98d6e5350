"""The parts of “Which source?”: one target's text and ranking, and the closest of many targets."""

from collections.abc import Iterator
from functools import cache, partial

from fcm_core import InputError
from fcm_core.identification import alike
from fcm_core.identification.results import Scores
from fcm_plot.charts import sources
from fcm_plot.text import notation
from fcm_plot.text.escaping import in_markdown, visible
from fcm_plot.text.notation import fixed, number, percent
from fcm_ui.data import identifying
from fcm_ui.data.identifying import Question
from fcm_ui.data.scene import Scene
from fcm_ui.live.cache import shared
from fcm_ui.live.parts import Data, Parts, Table, Text, charts
from fcm_ui.text import source_sentences
from fcm_ui.views import captions, source_parts

_LIVE_SYMBOLS = 600_000  # more are counted or scored only when a slider is let go


def parts(scene: Scene) -> Iterator[Parts]:
    asked = identifying.question(scene)
    if not asked.references or identifying.past_a_limit(asked):
        yield {}
    elif not _waits_for_the_release(scene, asked):
        yield _models(asked) | (_typed(asked) if asked.passage else _from_files(scene, asked))


def answer(asked: Question) -> Scores | None:
    """Return the scores, or None where the page has none to show."""
    if not asked.references or identifying.past_a_limit(asked):
        return None
    try:
        return identifying.scores(asked)
    except InputError:
        return None


def row_on_show(scene: Scene, scores: Scores) -> int | None:
    """Return the target whose text and ranking are shown. Many under one source have neither."""
    targets, references = scores.bits.shape
    return None if targets > 1 and references == 1 else min(scene[identifying.TARGET], targets) - 1


def _waits_for_the_release(scene: Scene, asked: Question) -> bool:
    if not (rested := scene.rested):
        return False
    is_new_order = scene[identifying.K] != rested[identifying.K]
    return asked.scored + (asked.counted if is_new_order else 0) > _LIVE_SYMBOLS


def _models(asked: Question) -> Parts:
    """Make the parts that say which k and α are in use."""
    alphas = " to ".join(dict.fromkeys(number(end(asked.alphas), 2) for end in (min, max)))
    used = f"k = {asked.k}, α = {alphas}"
    names = ", ".join(visible(name) for name in list(asked.references)[:6])
    more = " and more" if len(asked.references) > 6 else ""
    covered = identifying.K.name, identifying.ALPHA.name
    found = captions.own(f"Sources: {names}{more} · {used}", covered) | {
        identifying.K.name: Data(asked.k),
        identifying.ALPHA.name: Data(asked.thumb_alpha),
    }
    if asked.is_fitted:
        found["fitted"] = Text(f"✓ Fitted: {used}", "caption")
    return found


def _typed(asked: Question) -> Parts:
    assert asked.passage
    scores = cache(partial(identifying.scores, asked))
    found = source_parts.typed(asked.passage, scores)
    found["sentence"] = found.pop("verdict")
    return found | ({"numbers": _numbers(scores(), 0)} if "ranking" in found else {})


def _from_files(scene: Scene, asked: Question) -> Parts:
    """The stretches take further passes over a target, so they too are made in a turn, and kept."""
    scores = identifying.scores(asked)
    key = _from_files, asked.key, scene[identifying.FILES], row_on_show(scene, scores)
    return shared(key, partial(_of_scores, scene, asked, scores), asked.is_long)


def _of_scores(scene: Scene, asked: Question, scores: Scores) -> Parts:
    found = Parts()
    subjects = (*asked.references.items(), *asked.targets.items())
    notes = alike.unlike((name, subject.sequence) for name, subject in subjects)
    if notes and scene[identifying.FILES] == "upload":  # only those can be read in another way
        found["unlike"] = Text(in_markdown(notes[0]), "note")
    if (row := row_on_show(scene, scores)) is not None:
        shown, length = source_parts.excerpt(scores, row), scores.codes(row).size
        found |= source_parts.one_target(scores, row, shown)
        some = f"the first {len(shown.names):,} of " if len(shown.names) < length else ""
        name = in_markdown(visible(str(scores.targets.names[row]), 80))
        size = notation.counted(length, "symbol")
        found["about"] = Text(f"**{name}**: {some}{size}", "caption")
    found["numbers"] = _numbers(scores, row)
    if len(scores.targets.names) == 1:
        found["sentence"] = found.pop("verdict")
        return found
    sentence = Text(source_sentences.many_targets(scores))
    return found | charts(sources.closest(scores)) | {"sentence": sentence}


def _numbers(scores: Scores, row: int | None) -> Table:
    """List one target under each source, or else the closest targets under the one source."""
    if row is None:
        pairs = [(int(one), 0) for one in scores.closest()[: sources.MOST_BARS]]
    else:
        pairs = [(row, int(column)) for column in scores.bits[row].argsort(stable=True)]
    bps, perplexity, nrc, probability = (
        scores.bps,
        scores.perplexity,
        scores.nrc,
        scores.probability,
    )
    rows = []
    for pair in pairs:
        if row is None:
            cells = {"Target": visible(str(scores.targets.names[pair[0]]), 60)}
        else:
            cells = {"Source": visible(str(scores.references[pair[1]]), 60)}
        cells |= {
            "Bits": fixed(scores.bits[pair], 2),
            "Bits per symbol": fixed(bps[pair]),
            "Perplexity": number(perplexity[pair], 5),
            "NRC": fixed(nrc[pair]),
        }
        if len(scores.references) > 1:
            cells["Probability"] = percent(probability[pair])
        rows.append(cells)
    return Table(rows, "Each score as bits, bits per symbol, perplexity and NRC")
