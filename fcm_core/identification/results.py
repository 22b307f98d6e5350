"""The result of an identification: every score, the best references, and the stretches."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fcm_core.display import html_table, json_number
from fcm_core.errors import InputError, listed
from fcm_core.identification import scoring
from fcm_core.identification.targets import Targets
from fcm_core.models.fitted_model import FittedModel, smoothing

if TYPE_CHECKING:
    import pandas as pd

MEASURES = ("bits", "bps", "perplexity", "nrc", "probability")
_ROUNDING = 1e-11  # of a score, as a share of it


@dataclass(frozen=True, eq=False)
class Scores:
    """`bits` and each measure have a row for each target, and a column for each reference."""

    targets: Targets
    models: dict[Hashable, FittedModel]
    bits: np.ndarray

    @property
    def references(self) -> list[Hashable]:
        return list(self.models)

    @property
    def bps(self) -> np.ndarray:
        return self.bits / self.targets.lengths[:, None]

    @property
    def perplexity(self) -> np.ndarray:
        with np.errstate(over="ignore"):
            return np.exp2(self.bps)

    @property
    def nrc(self) -> np.ndarray:
        """With one symbol in all, a model and a blind guess both pay nothing, and this is 1."""
        blind = np.log2(self.targets.sizes)[:, None]
        return np.divide(self.bps, blind, out=np.ones(self.bits.shape), where=blind > 0)

    @property
    def probability(self) -> np.ndarray:
        """It is undefined for a target that every reference rules out."""
        with np.errstate(invalid="ignore"):
            weights = np.exp2(self.bits.min(axis=1, keepdims=True) - self.bits)
        return weights / weights.sum(axis=1, keepdims=True)

    @property
    def is_lowest(self) -> np.ndarray:
        return self.bits <= self.bits.min(axis=1, keepdims=True) * (1 + _ROUNDING)

    @cached_property
    def best(self) -> np.ndarray:
        """Each target's best column. Of equals, it is the first."""
        return self.is_lowest.argmax(axis=1)

    @property
    def is_blind(self) -> np.ndarray:
        """For each target, whether no reference beats a blind guess."""
        return self.nrc.min(axis=1) >= 1 - _ROUNDING

    def closest(self) -> np.ndarray:
        """Return the targets' rows, from the lowest NRC up."""
        return self.nrc.min(axis=1).argsort(stable=True)

    def row(self, target: Hashable | None) -> int:
        """Return a target's row. Where there is only one, it need not be named."""
        if target is None and len(self._rows) == 1:
            return 0
        if not isinstance(target, Hashable) or target not in self._rows:
            known = listed(map(str, self._rows), 8)
            raise InputError(f"Name one of the targets, not {target!r:.60}. They are {known}.")
        return self._rows[target]

    def codes(self, row: int) -> np.ndarray:
        """Return a target's symbols, as indexes into `targets.alphabet`."""
        return self.targets.codes[self.targets.edges[row] : self.targets.edges[row + 1]]

    def stretches(self, row: int) -> list[tuple[int, int, int]]:
        """Return the start, the end and the column of each of a target's stretches."""
        return scoring.stretches(self.targets, list(self.models.values()), row)

    def bits_between(self, row: int, cuts: np.ndarray) -> np.ndarray:
        """Return a row for each model, of a target's bits between neighbouring `cuts`."""
        return scoring.bits_between(self.targets, list(self.models.values()), row, cuts)

    def unseen_share(self, row: int) -> float:
        """Return the share of a target's symbols whose context no reference has."""
        return scoring.unseen_share(self.targets, list(self.models.values()), row)

    @cached_property
    def _rows(self) -> dict[Hashable, int]:
        return {name: row for row, name in enumerate(self.targets.names)}


@dataclass(frozen=True, eq=False, repr=False)
class Identification:
    """How well each reference predicts each target, as `identify` gives it.

    Attributes
    ----------
    k : int or None
        The order used. It is None only if all the references were models, of different orders.
    models : dict
        Each reference's `FittedModel`, with its k and its α.
    best : dict
        Each target's best reference: the one that pays the fewest bits, or the first of equals.
    notes : tuple of str
        Sentences on the targets where no reference beats a blind guess, and on ties.
    accuracy : float or None
        With `labels`, the share of the labelled targets whose best reference is the true one.
    confusion : DataFrame or None
        With `labels`, how many targets have each true reference (rows) and each best (columns).

    Examples
    --------
    >>> from fcm_core import identify
    >>> identify("ABAB", {"turns": "ABABABAB", "pairs": "AABBAABB"}, k=1, alpha=1).best
    {'target': 'turns'}
    """

    k: int | None
    _scores: Scores
    _truths: dict[int, int] = field(default_factory=dict)  # by a labelled row, its true column

    def __repr__(self) -> str:
        targets, references = self._scores.bits.shape
        return f"<Identification of {targets:,} target(s) among {references:,} reference(s)>"

    @property
    def models(self) -> dict[Hashable, FittedModel]:
        return dict(self._scores.models)

    @cached_property
    def best(self) -> dict[Hashable, Hashable]:
        names, references = self._scores.targets.names, self._scores.references
        return dict(zip(names, map(references.__getitem__, self._scores.best), strict=True))

    @property
    def notes(self) -> tuple[str, ...]:
        scores, found = self._scores, []
        ruled_out = np.isinf(scores.bits).all(axis=1)
        tied = (scores.is_lowest.sum(axis=1) > 1) & ~scores.is_blind
        if scores.is_blind.any():
            found.append(
                f"On {self._named(scores.is_blind)}, even the best reference does no better than "
                "a blind guess. The source may be none of them, or k may be too deep."
            )
        if ruled_out.any():
            found.append(
                f"Every reference rules out {self._named(ruled_out)}, as only α = 0 can. Any α "
                "above 0 mends that."
            )
        if tied.any():
            found.append(f"On {self._named(tied)}, references tie, and the first counts as best.")
        return tuple(found)

    @property
    def accuracy(self) -> float | None:
        counts = self._confusion()
        return float(counts.trace() / counts.sum()) if self._truths else None

    @property
    def confusion(self) -> pd.DataFrame | None:
        import pandas as pd

        if not self._truths:
            return None
        names = pd.Index(self._scores.references, tupleize_cols=False)
        return pd.DataFrame(self._confusion(), names.rename("true"), names.rename("best"))

    def stretches(self, target: Hashable | None = None) -> list[tuple[int, int, Hashable]]:
        """Find where a target passes from one reference to another.

        Each symbol is labelled by the cheapest path. With m references, a switch costs
        11 + log2((T − 1)(m − 1)) bits, so a stretch must save more than that.

        Parameters
        ----------
        target : optional
            Its name. If there is only one target, it can be left out.

        Returns
        -------
        list of tuple
            `(start, end, reference)`, counted from 0 with the end left out.

        Examples
        --------
        >>> from fcm_core import identify
        >>> identify("A" * 30 + "B" * 20, {"a": "AAAAAAAA", "b": "BBBBBBBB"}, 0, 1).stretches()
        [(0, 30, 'a'), (30, 50, 'b')]
        """
        found, references = self._scores.stretches(self._scores.row(target)), list(self.models)
        return [(start, end, references[column]) for start, end, column in found]

    def to_frame(self) -> pd.DataFrame:
        """The scores as a table, with a row for each target under each reference.

        Returns
        -------
        DataFrame
            `target`, `reference`, the `bits` in all, the bits per symbol `bps`, the `perplexity`
            2^bps, and the normalised relative compression `nrc`, which is bps / log2 r. The
            `probability` is that of being the source, given that one of the references is.

        Examples
        --------
        >>> from fcm_core import identify
        >>> result = identify("ABCA", {"turns": "ABABABAB", "pairs": "AABBAABB"}, k=1, alpha=1)
        >>> result.to_frame()[["reference", "bits", "probability"]]
          reference      bits  probability
        0     turns  5.792855        0.625
        1     pairs  6.529821        0.375
        """
        import pandas as pd

        return pd.DataFrame(columns_of(self._scores))

    def to_dict(self) -> dict[str, Any]:
        """Plain values fit for strict JSON: infinity is "inf" and an undefined value is None."""
        table = columns_of(self._scores)
        table |= {side: list(map(str, table[side])) for side in ("target", "reference")}
        table |= {name: list(map(json_number, table[name])) for name in MEASURES}
        found: dict[str, Any] = {
            "k": self.k,
            "references": {
                str(name): {"k": model.k, "alpha": json_number(smoothing(model))}
                for name, model in self.models.items()
            },
            "best": {str(target): str(reference) for target, reference in self.best.items()},
            "scores": [
                dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)
            ],
            "notes": list(self.notes),
        }
        if self._truths:
            names = list(map(str, self.models))
            rows = (dict(zip(names, row, strict=True)) for row in self._confusion().tolist())
            found |= {"accuracy": self.accuracy, "confusion": dict(zip(names, rows, strict=True))}
        return found

    def _repr_html_(self) -> str:
        title = "Each target under each reference" + (
            "" if self.k is None else f", at k = {self.k}"
        )
        return html_table(title, self.to_frame(), " ".join(self.notes))

    def _confusion(self) -> np.ndarray:
        counts = np.zeros((len(self._scores.models),) * 2, np.int64)
        for row, true in self._truths.items():
            counts[true, self._scores.best[row]] += 1
        return counts

    def _named(self, chosen: np.ndarray) -> str:
        names = [str(self._scores.targets.names[row]) for row in np.flatnonzero(chosen)]
        if chosen.size == 1:
            return "the target"
        if len(names) == 1:
            return listed(names)
        return f"{len(names):,} of the {chosen.size:,} targets ({listed(names, 3)})"


def scores_of(result: Identification) -> Scores:
    """Return the arrays behind a result, for the charts and the command line."""
    return result._scores


def columns_of(scores: Scores) -> dict[str, Any]:
    """Return the columns of `to_frame`."""
    names, references = scores.targets.names, scores.references
    return {
        "target": [name for name in names for _ in references],
        "reference": references * len(names),
        **{measure: getattr(scores, measure).ravel() for measure in MEASURES},
    }
