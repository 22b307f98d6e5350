"""The model as a download."""

import io
from collections.abc import Callable

from fcm_core import Model
from fcm_ui.export.take_away import Files


def saved(label: str, name: str, model: Callable[[], Model]) -> Files:
    """Offer a model as a file that `fcm_core.load` and `fcm-lab model` can open."""

    def content() -> bytes:
        model().save(file := io.BytesIO())
        return file.getvalue()

    return {label: (name, content)}
