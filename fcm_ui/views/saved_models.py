"""The model as a download."""

import io
from collections.abc import Callable

from fcm_core import Model
from fcm_ui.data.computed import Files


def saved(model: Callable[[], Model], kind: str = "Model") -> Files:
    """Offer a model as a file that `fcm_core.load` and `fcm-lab model` can open."""

    def content() -> bytes:
        model().save(file := io.BytesIO())
        return file.getvalue()

    return {f"{kind} (.fcm)": (f"{kind.lower()}.fcm", content)}
