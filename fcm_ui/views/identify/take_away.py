"""The Python and the downloads of “Which source?”."""

from fcm_core.identification.results import Scores, columns_of
from fcm_plot.text.escaping import to_csv
from fcm_ui.data import computed, identifying
from fcm_ui.data.computed import Files, Subject
from fcm_ui.data.identifying import Question
from fcm_ui.data.scene import Scene
from fcm_ui.views.identify.parts import row_on_show


def python(scene: Scene) -> str:
    asked = identifying.question(scene)
    scores, codes = identifying.scores(asked), [subject.code for subject in _subjects(asked)]
    references = dict(zip(asked.references, codes, strict=False))
    targets = dict(zip(asked.targets, codes[len(references) :], strict=True))
    if passage := asked.passage:
        targets = {identifying.TYPED: repr(passage.target(asked.known))}
    options = {"k": asked.k, "alpha": asked.given_alpha}
    given = "".join(f", {name}={value!r}" for name, value in options.items() if value is not None)
    if asked.each and asked.has_series:
        given += ", each=True"
    lines = [
        "import fcm_core\nimport fcm_plot\n",
        f"references = {_dict(references)}",
        f"targets = {_dict(targets)}",
        f"result = fcm_core.identify(targets, references{given})",
        "print(result.to_frame())",
    ]
    if (row := row_on_show(scene, scores)) is not None and len(references) > 1:
        lines.append(f"print(result.stretches({scores.targets.names[row]!r}))")
    return "\n".join([*lines, "fcm_plot.identify(result).show()"])


def files(scene: Scene) -> Files:
    asked = identifying.question(scene)
    scores = identifying.scores(asked)
    found: Files = {"All scores (CSV)": ("scores.csv", lambda: to_csv(columns_of(scores)))}
    if (row := row_on_show(scene, scores)) is not None and len(asked.references) > 1:
        found["Stretches (CSV)"] = "stretches.csv", lambda: _stretches(scores, row)
    return found | computed.opened_files(_subjects(asked))


def _subjects(asked: Question) -> list[Subject]:
    return computed.told_apart([*asked.references.values(), *asked.targets.values()])


def _dict(codes: dict[str, str]) -> str:
    return "{\n" + "".join(f"    {name!r}: {code},\n" for name, code in codes.items()) + "}"


def _stretches(scores: Scores, row: int) -> bytes:
    starts, ends, columns = zip(*scores.stretches(row), strict=True)
    return to_csv(
        {
            "target": [scores.targets.names[row]] * len(starts),
            "start": starts,
            "end": ends,
            "reference": [scores.references[column] for column in columns],
        }
    )
