"""Which boxes Dependence draws: of the sequence's model, of several models, or of shuffles."""

from dataclasses import dataclass, replace

from fcm_core.study.designs import Features
from fcm_plot.charts.base import EXTRAS
from fcm_plot.charts.dependence import Boxes, named_boxes
from fcm_plot.text import notation
from fcm_ui.export import snippets
from fcm_ui.frames.scene import Scene
from fcm_ui.results import fitted, limits, preloading
from fcm_ui.results.boxes import Draws, Samples
from fcm_ui.results.computed import View
from fcm_ui.state import settings


@dataclass(frozen=True)
class Plan:
    """`heads` holds each model's name and colour, where several stand side by side."""

    views: list[View]
    heads: list[tuple[str, str]]
    draws: Draws
    asked: int

    def boxes(self, samples: Samples, is_last: bool) -> list[tuple[Boxes, ...]]:
        """For each view: its boxes, or none before there are enough."""
        heads: list[tuple[str, str] | None] = [*self.heads] or [None]
        if self.draws.fit:
            name = f"{notation.counted(len(samples[0]), 'draw')} of the model"
            heads = [(name + " so far" * (not is_last), EXTRAS[1])]
        return [
            named_boxes(sample, bool(view.sequence.truth), is_last, head)
            for view, sample, head in zip(self.views, samples, heads, strict=True)
        ]

    def drawn(self) -> tuple[Boxes, ...]:
        """All that have been drawn by now."""
        return tuple(one for own in self.boxes(self.draws.first(), True) for one in own)

    def refusal(self, view: View) -> str:
        if self.draws.count == self.asked:
            return ""
        truth = view.sequence.truth
        if truth and truth.alpha is not None and not truth.twist:
            design = Features(
                k_min=truth.k,
                k_max=truth.k,
                alpha_min=truth.alpha,
                alpha_max=truth.alpha,
                alphabet_size=len(view.sequence.alphabet),
                length=len(view.sequence),
                replicates=self.asked,
                max_lag=self.draws.max_lag,
            )
            offline = f"`{snippets.study_command(design)}`"
        else:
            model = ", model=fcm_core.fit(seq)" if self.draws.fit else ""
            offline = f"`fcm_core.replicates(seq, {self.asked}{model})` in Python"
        return (
            f"{self.asked:,} replicates are past this server's limit of "
            f"{limits.REPLICATE_SYMBOLS:,} symbols' work a request, so {self.draws.count:,} are "
            f"shown. To run them all offline: {offline}"
        )


def plan_for(scene: Scene) -> Plan:
    view, sequence = scene.view, scene.view.sequence
    views, heads, max_lag = [view], [], view.analysis.max_order
    vary = scene[settings.VARY]
    alphas = scene[settings.VARY_ALPHA] if vary == "alpha" else ()
    orders = scene[settings.VARY_K] if vary == "k" else ()
    models = [(f"α = {notation.number(alpha)}", view.k, alpha) for alpha in alphas]
    models += [(f"k = {k}", k, view.alpha) for k in orders]
    if sequence.truth and not sequence.truth.table and models:
        max_lag = max([max_lag, *orders])
        others = (scene.dragged({settings.K.name: k, settings.ALPHA.name: a}) for _, k, a in models)
        views = [replace(other.view, max_order=max_lag) for other in others]
        heads = [(name, colour) for (name, *_), colour in zip(models, EXTRAS, strict=False)]
    asked, excess = scene[settings.REPLICATES], not sequence.truth or scene[settings.EXCESS] == "on"
    draws = Draws.within_limit(tuple(one.subject for one in views), asked, max_lag, excess)
    if not sequence.truth and scene[settings.BOXES] == "model":
        preloading.load_for("model")
        draws = replace(draws, fit=fitted.fit(view))
    return Plan(views, heads, draws, asked)
