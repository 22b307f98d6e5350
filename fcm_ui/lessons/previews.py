"""The charts that a question shows, which come from a view of their own."""

from collections.abc import Iterator

from fcm_ui.data import preloading
from fcm_ui.data.course import Preview
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import Parts
from fcm_ui.views.catalogue import PAGES


def charts(preview: Preview, on_phone: bool = False) -> Iterator[Parts]:
    """Yield them as their page does: what is quick first, and then more as slow work ends."""
    page = PAGES[preview.page]
    preloading.load_stages(*page.kernels)
    for parts in page.parts(Scene(preview.settings, on_phone=on_phone)):
        yield {name: parts[name] for name in preview.show if name in parts}
