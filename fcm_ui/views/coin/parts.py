"""What “Is it random?” shows, for the reader's flips and for the digits of π."""

from collections.abc import Iterator
from dataclasses import replace

from fcm_core import InputError
from fcm_plot.charts.comparison import posterior
from fcm_plot.charts.sequence import strip
from fcm_ui.data import computed, settings
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts, Text, charts
from fcm_ui.views import captions
from fcm_ui.views.coin import flips


def refusal(scene: Scene) -> str:
    """Say why what was typed are no flips, or return ""."""
    try:
        flips.flips(scene[settings.FLIPS])
    except InputError as error:
        return str(error)
    return ""


def parts(scene: Scene) -> Iterator[Parts]:
    if refusal(scene):
        return
    found = captions.own("Coin flips, beside the digits of π")
    for name, subject in (("flips", flips.flips(scene[settings.FLIPS])), ("pi", flips.pi())):
        analysis = computed.analysis(subject, flips.DEEPEST)
        symbols = strip(subject.sequence, narrow=True)
        orders = posterior(analysis, None)
        orders.y["title"]["text"] = "Probability"  # the full name is taller than this chart
        found |= charts(
            replace(symbols, name=name, title=f"{subject.name}: {symbols.title.lower()}"),
            replace(orders, name=f"{name}-posterior", height=215),
        )
        said = "sentence" if name == "flips" else "pi-sentence"
        found[said] = Text(flips.verdict(subject.sequence, analysis))
    yield found
