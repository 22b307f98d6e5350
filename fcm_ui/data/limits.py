"""What one request may ask of a shared server. The host raises them all with one setting."""

import os
from contextlib import suppress

from fcm_core.errors import MAX_SYMBOLS, InputError

VARIABLE = "FCM_LAB_MAX_SYMBOLS"
_given = os.environ.get(VARIABLE, "").replace("_", "").replace(",", "")

SYMBOLS = min(int(_given), MAX_SYMBOLS) if _given.isdecimal() and int(_given) else 10_000_000
_SCALE = max(SYMBOLS, 10_000_000)  # a lower limit on uploads must not shut out the lessons
UPLOAD_MEGABYTES = 5 * _SCALE // 1_000_000
STUDY_MEGABYTES = 4 * UPLOAD_MEGABYTES
REPLICATE_SYMBOLS = 20 * _SCALE
STUDY_SYMBOLS = 50 * _SCALE
GRID_SYMBOLS = 130 * _SCALE
CODED_SYMBOLS = _SCALE // 10
RIVAL_SYMBOLS = _SCALE // 2
BEYOND_BITS = _SCALE  # of the sequence packed plainly: 5 million bases, or 2 million letters
REFERENCE_SYMBOLS = _SCALE // 2  # of all the sources that a text is compared with
SCORED_SYMBOLS = 5 * _SCALE  # each symbol of a target counts once for each source
SCORED_PAIRS = _SCALE // 50

RAISE_THEM = f"fcm-lab app --max-symbols {MAX_SYMBOLS}"

_OPTION = "server.maxUploadSize"


def accepted_megabytes(wanted: int) -> int:
    """Return the limit for an uploader to state: `wanted`, or less if the web server takes less.

    The server has one limit for all uploads. This call sets it to the largest of ours, however the
    dashboard was started, unless the host has set it.
    """
    import streamlit as st  # only here: code that makes parts uses the limits without Streamlit

    with suppress(AttributeError):  # there is no public way, and without it Streamlit's limit holds
        if not st.config.is_manually_set(_OPTION):
            # One more, since the server counts the request's own overhead too.
            st.config.set_option(_OPTION, STUDY_MEGABYTES + 1)
    return min(wanted, st.get_option(_OPTION))


def check_upload(*files: bytes) -> None:
    """Raise InputError if the files are too large.

    An uploader's own limit is not enough, since only the browser enforces it.
    """
    if sum(map(len, files)) > UPLOAD_MEGABYTES << 20:  # as browsers on Windows count them
        raise InputError(
            f"It is past this server's limit of {UPLOAD_MEGABYTES:,} MB. "
            "Offline, “fcm-lab analyze FILE” takes larger files."
        )
