"""The sliders that a lesson can name as the one to try next."""

from fcm_ui.controls import sidebar
from fcm_ui.data.course import Lesson
from fcm_ui.views.catalogue import PAGES
from fcm_ui.views.page import at


def offered(lesson: Lesson) -> dict[str, str]:
    """Return what a sentence calls each such slider of a lesson's view, by its setting's name."""
    page, scene = PAGES[lesson.page], lesson.scene
    shared = sidebar.sliders_at(scene, page.has_panels) if at(page.has_sequence, scene) else []
    return {
        one.setting.name: one.called for one in (*shared, *at(page.sliders, scene)) if one.called
    }
