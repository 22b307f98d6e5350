"""The Python that gives Step through's numbers."""

from fcm_ui.data import settings
from fcm_ui.data.computed import View
from fcm_ui.data.scene import Scene
from fcm_ui.views import conventions, snippets
from fcm_ui.views.step.parts import subject_of

_PLOTTING = "import plotly.express as px"
# No public call gives each symbol's cost after a padded start, so the loop is written out.
_PADDED = """\
r, seen, costs = len(seq.alphabet), {{}}, []
for segment in np.split(seq.symbols, seq.bounds[1:-1]):
    context = {pad}
    for symbol in segment.tolist():
        counts = seen.setdefault(context, [0] * r)
        total = sum(counts) + r * alpha
        p = (counts[symbol] + alpha) / total if total else 1 / r
        costs.append(-np.log2(p) if p else np.inf)
        counts[symbol] += 1
        context = (*context, symbol)[1:]
costs = np.array(costs)"""
_PADS = {"padded": "(0,) * k  # the alphabet's first symbol", "marked": '("start",) * k'}


def python(scene: Scene) -> str:
    view = View(subject_of(scene), scene[settings.STEP_K], scene[settings.STEP_ALPHA], 1)
    length, pad = (
        min(len(view.sequence), settings.MOST_STEPS),
        _PADS.get(scene[settings.STEP_START]),
    )
    return snippets.about(
        view,
        f"seq, k, alpha = seq.head({length}), {view.k}, {view.alpha}",
        _PADDED.format(pad=pad) if pad else "costs = fcm_core.symbol_costs(seq, k, alpha)",
        "print(costs, costs.sum())",
        *conventions.PYTHON,
        'labels = {"x": "Position", "y": "Bits"}',
        "px.line(x=range(1, len(costs) + 1), y=costs, labels=labels, markers=True).show()",
        imports=f"import numpy as np\n{_PLOTTING}" if pad else _PLOTTING,
    )
