"""The charts that a question shows, which come from a view of their own."""

from fcm_ui.data import preloading
from fcm_ui.data.course import Preview
from fcm_ui.data.scene import Scene
from fcm_ui.live.parts import LATER, Parts
from fcm_ui.views.catalogue import PAGES


def charts(preview: Preview, on_phone: bool = False) -> Parts:
    """Compute its page until each of its charts has come. One that is never drawn is left out."""
    page = PAGES[preview.page]
    preloading.load_stages(*page.kernels)
    found: Parts = {}
    for parts in page.parts(Scene(preview.settings, on_phone=on_phone)):
        found |= {name: parts[name] for name in preview.show if parts.get(name, LATER) is not LATER}
        if len(found) == len(preview.show):
            break
    return found
