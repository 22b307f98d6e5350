"""What Dependence shows: which sequences, in panels or on one chart, and with which boxes."""

from dataclasses import dataclass, replace

from fcm_core.study.designs import Features
from fcm_plot.text import truths
from fcm_ui.data import fitted, limits, preloading, settings
from fcm_ui.data.boxes import Draws
from fcm_ui.data.computed import Listed
from fcm_ui.data.scene import Scene
from fcm_ui.data.warm_up import USUAL
from fcm_ui.text import study_snippets

_MOST_COLUMNS = 5


@dataclass(frozen=True)
class Plan:
    """The sequences on show, in so many `columns` of panels, or with 0 on one chart.

    `inside` is the lag that is worked out, with the place of its sequence from 1.
    """

    sequences: list[Listed]
    columns: int
    draws: Draws
    asked: int
    inside: tuple[int, int] | None

    def refusal(self) -> str:
        """Say why there are fewer replicates than were asked for, or return ""."""
        if self.draws.count == self.asked:
            return ""
        first, *others = self.sequences
        truth = first.truth
        if truth and truth.alpha is not None and truths.is_plain(truth) and not others:
            design = Features(
                k_min=truth.k,
                k_max=truth.k,
                alpha_min=truth.alpha,
                alpha_max=truth.alpha,
                alphabet_size=len(first.sequence.alphabet),
                length=len(first.sequence),
                replicates=self.asked,
                max_lag=self.draws.max_lag,
            )
            offline = f"`{study_snippets.command(design)}`"
        else:
            model = ", model=fcm_core.fit(seq)" if self.draws.fits else ""
            offline = f"`fcm_core.replicates(seq, {self.asked}{model})` in Python"
        return (
            f"{self.asked:,} replicates are past this server's limit of "
            f"{limits.REPLICATE_SYMBOLS:,} symbols' work a request, so {self.draws.count:,} are "
            f"shown. To run them all offline: {offline}"
        )


def plan_for(scene: Scene) -> Plan:
    sequences, columns = scene.side_by_side, 0
    if sequences:
        is_grid = scene[settings.VARY] == "both"
        across = len(scene[settings.VARY_ALPHA]) if is_grid else len(sequences)
        columns = 1 if scene.on_phone else across if across <= _MOST_COLUMNS else 4
    else:
        sequences = scene.sequences
    is_real = [not one.truth for one in sequences]
    # One chart of the excess is enough for a real sequence, but a page of panels is costly.
    excess = scene[settings.EXCESS] == "on" or (any(is_real) and not columns)
    asked = scene[settings.REPLICATES]
    draws = Draws.of(sequences, asked, excess)
    if any(is_real) and scene[settings.BOXES] == "model":
        preloading.load_stages(*USUAL, "model")
        fits = (None if one.truth else fitted.fit(one.view) for one in sequences)
        draws = replace(draws, fits=tuple(fits))
    lag, whose = scene[settings.LAG], scene[settings.LAG_OF]
    whose = whose if whose <= len(sequences) else 1
    lag = min(lag, sequences[whose - 1].analysis.max_order)
    return Plan(sequences, columns, draws, asked, (lag, whose) if lag else None)
