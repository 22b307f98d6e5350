"""Finds and describes the lags where a sequence's curves leave the boxes of its fitted model."""

import numpy as np

from fcm_core import Analysis
from fcm_core.measures.dependence import MEASURES
from fcm_core.rivalry.kinds import listed
from fcm_plot.text import notation
from fcm_ui.data.fitted import Fit

_FEWEST = 20  # draws, for their spread to be known
_FAR = 4.5  # standard deviations, so that thirty looks seldom give a false alarm


def far_lags(analysis: Analysis, sample: np.ndarray) -> dict[str, list[int]]:
    """Return, by measure, the lags where the sequence lies far outside the sample.

    `sample` is indexed by draw, measure and lag. A measure with no such lag is left out.
    """
    found = {}
    for index, name in enumerate(MEASURES):
        own, simulated = getattr(analysis, name), sample[:, index]
        simulated = simulated[~np.isnan(simulated[:, 0])]
        if own is not None and len(simulated) >= _FEWEST:
            is_far = abs(own - simulated.mean(axis=0)) > _FAR * simulated.std(axis=0, ddof=1) + 1e-9
            is_far &= (own < simulated.min(axis=0)) | (own > simulated.max(axis=0))
            found[name] = (np.flatnonzero(is_far) + 1).tolist()
    return {name: lags for name, lags in found.items() if lags}


def sentence(analysis: Analysis, fit: Fit, sample: np.ndarray) -> str:
    text = f"The boxes are draws from the fitted model, {notation.model(fit.k, fit.likeliest)}. "
    if len(sample) < _FEWEST:
        return f"{text}It takes {_FEWEST} of them to tell whether a curve leaves them."
    if not (far := far_lags(analysis, sample)):
        return f"{text}**No curve lies far outside them**, so they show nothing that it has missed."
    places = "; ".join(f"{MEASURES[name].symbol} at {_spelled(lags)}" for name, lags in far.items())
    return f"{text}**It has missed something**: far outside them lie {places}."


def _spelled(lags: list[int]) -> str:
    if len(lags) > 2 and lags[-1] - lags[0] == len(lags) - 1:
        return f"lags {lags[0]} to {lags[-1]}"
    return f"lag{'s' if len(lags) > 1 else ''} {listed(list(map(str, lags)))}"
