"""The Python that gives Simulate's numbers as the model reads."""

from dataclasses import replace
from textwrap import indent

from fcm_ui.data import settings
from fcm_ui.data.scene import Scene
from fcm_ui.views import conventions, snippets


def for_reading(scene: Scene) -> str:
    first, *_ = sequences = scene.sequences_by_model
    curves = [(one.name, one.view) for one in sequences]
    curves += [(first.name, replace(first.view, k=k)) for k in scene[settings.ALSO_K]]
    lines = [
        "costs = fcm_core.symbol_costs(seq, k, alpha)",
        "running = costs.cumsum() / range(1, len(seq) + 1)",
        "print(seq.head(200), running[-1])",
        *conventions.PYTHON,
    ]
    models = f"orders, alphas = {[v.k for _, v in curves]}, {[v.alpha for _, v in curves]}"
    if len(curves) == 1:
        model = f"k, alpha = {first.view.k}, {first.view.alpha}"
        return snippets.for_each(sequences, [model, *lines], "learning", "k, alpha")
    if not first.name:
        loop = ["for k, alpha in zip(orders, alphas):", indent("\n".join(lines), "    ")]
        return snippets.for_each(sequences, [models, *loop], "learning", "orders, alphas")
    names = [name for name, _ in curves]  # a dict needs another key for a second reading
    keys = (f"{n} ({at + 1})" if n in names[:at] else n for at, n in enumerate(names))
    return "\n".join(
        [
            snippets.by_name(zip(keys, (view for _, view in curves), strict=True)),
            models,
            "for seq, k, alpha in zip(sequences.values(), orders, alphas):",
            indent("\n".join(lines), "    "),
            "fcm_plot.learning(sequences, orders, alphas).show()",
        ]
    )
