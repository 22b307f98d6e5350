"""The charts and tables that a lesson can bring up to stand right under its explanation."""

from fcm_plot.charts.dependence import SMALL_CHARTS
from fcm_ui.data import settings
from fcm_ui.data.scene import Scene

MOST = 3
_BY_PAGE = {
    "step": ("costs",),
    "simulate": ("sequence", "contexts", "running-bitrate"),
    "dependence": ("pami", "excess", "inside-lag", *SMALL_CHARTS),
    "likelihood": ("likelihood", "sharpening", "fits"),
    "compare": ("surface", "best-by-order", "posterior"),
    "coin": ("flips", "flips-posterior", "pi", "pi-posterior"),
    "memory": ("savings", "picture", "costs"),
    "beyond": ("tree", "mixture", "ladder"),
    "study": ("table",),
}
_BY_LENGTH = {
    "confusion": ("confusion",),
    "alpha": ("alpha-given-k-star", "alpha-given-k"),
    "bitrate": ("bitrate-two-step", "bitrate-grid"),
}


def names(page: str, scene: Scene) -> tuple[str, ...]:
    """The names of those that a page can draw. A study has some for each of its lengths.

    Examples
    --------
    >>> names("study", Scene({"tab": "bitrate", "study_lengths": (300,)}))
    ('table', 'bitrate-two-step-300', 'bitrate-grid-300')
    """
    stems = _BY_LENGTH.get(scene[settings.STUDY_TAB], ()) if page == "study" else ()
    by_length = (f"{stem}-{length}" for stem in stems for length in scene[settings.STUDY_LENGTHS])
    return *_BY_PAGE.get(page, ()), *by_length
