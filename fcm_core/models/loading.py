"""Open a saved model, of whichever kind it is."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from fcm_core.errors import InputError, listed
from fcm_core.models import model_files
from fcm_core.models.base import Model
from fcm_core.models.chains import Chain
from fcm_core.models.context_trees import ContextTree
from fcm_core.models.fitted_model import FittedModel

_KINDS: dict[str, Callable[[model_files.Stored], Model]] = {
    "fitted": FittedModel._restored,
    "table": Chain._restored,
    "tree": ContextTree._restored,
}


def load(path: str | os.PathLike[str] | bytes | BinaryIO) -> Model:
    """Open a model that `save` wrote. It predicts, scores and simulates exactly as it did.

    Parameters
    ----------
    path : str, path, bytes or binary file
        The file, or its content. No code in it is ever run.

    Returns
    -------
    FittedModel, Chain or ContextTree
        Whichever was saved.

    Raises
    ------
    InputError
        If the file is damaged, is no saved model, or needs a later release. It names the file.

    Examples
    --------
    >>> import io
    >>> from fcm_core import chain
    >>> chain([[9, 1], [5, 5]]).save(file := io.BytesIO())
    >>> load(file.getvalue())
    <Chain of order 1 on 'A', 'B'>
    """
    name, content = _opened(path)
    if content.startswith(b"\x80"):
        raise InputError(
            f"{name} is no saved model. It looks like a pickle, which can run code: if it is "
            "yours, open it with pickle.load, and save the model."
        )
    if not model_files.is_model(content) and b"model.json" not in content[-4096:]:
        what = "is no saved model, or its start is damaged" if content else "is empty"
        raise InputError(f"{name} {what}. `model.save` and `fcm-lab model --save` write one.")
    try:
        stored = model_files.read(content)
        model_files.require(stored.kind in _KINDS, "its kind of model is unknown")
        return _KINDS[stored.kind](stored)
    except model_files.NewerFormatError as error:
        raise InputError(f"{name} {error}") from None
    except InputError as error:
        raise InputError(f"{name} is damaged: {str(error).removesuffix('.')}.") from None
    except MemoryError:
        raise
    except Exception as error:
        raise InputError(f"{name} is damaged: part of it is missing or was changed.") from error


def _opened(source: object) -> tuple[str, bytes]:
    """A name for messages, and the content."""
    if isinstance(source, str | os.PathLike):
        return repr(Path(source).name), Path(source).read_bytes()
    content = source.read() if hasattr(source, "read") else source
    if not isinstance(content, bytes | bytearray | memoryview):
        raise InputError("A model is loaded from a path, bytes, or a file opened as 'rb'.")
    name = getattr(source, "name", None)
    return listed([Path(name).name]) if isinstance(name, str) else "The file", bytes(content)
