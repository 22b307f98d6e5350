"""The model as a download."""

import io
from collections.abc import Callable

from fcm_core import Model
from fcm_ui.export.take_away import Files


def saved(label: str, name: str, model: Callable[[], Model]) -> Files:
    """`fcm_core.load` and `fcm-lab model` open the file."""

    def content() -> bytes:
        model().save(file := io.BytesIO())
        return file.getvalue()

    return {label: (name, content)}
