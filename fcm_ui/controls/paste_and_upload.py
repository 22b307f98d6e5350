"""The boxes to paste and to upload a sequence.

What they take stays in the session's memory, and is not saved. While an upload of over 1 MB
arrives, the web server holds it in a temporary file with no name.
"""

from typing import Any

import streamlit as st

from fcm_plot.text.escaping import in_markdown, visible
from fcm_ui.controls.given_input import File, Given
from fcm_ui.data import limits, session
from fcm_ui.data.computed import PASTED

_SOURCES = ("paste", "upload", "second")
_MOST_LISTED = 5


def given(source: str) -> Given | None:
    """Return what this session has pasted or uploaded under `source`, or None."""
    return st.session_state.get(f"given_{source}")


def go_back(refused: Given) -> None:
    """Restore the input that came before a refused one, with its reading options."""
    source = next(one for one in _SOURCES if given(one) is refused)
    st.session_state[f"given_{source}"] = previous = refused.previous
    if source == "paste" and previous:
        st.session_state["pasted"] = previous.files[0][1].decode()
    else:
        _empty_the_uploader(source)


def _hand_in(source: str, files: list[File], keep_options: bool = False) -> None:
    """Make `files` the input of `source`. An empty list removes the input and its sequence.

    Otherwise the previous sequence stays on screen until the new files have been read.
    """
    # The uploader replaces a file by removing it first, so one that was removed still counts.
    last = given(source) or st.session_state.pop(f"removed_{source}", None)
    if not files:
        st.session_state[f"given_{source}"], st.session_state[f"removed_{source}"] = None, last
        for name, subject in list(session.own().items()):
            if last and subject is last.subject and name in ("on_show", source):
                del session.own()[name]
        return
    name = files[0][0]
    if len(files) > 1:
        name += f" and {len(files) - 1:,} more"
    st.session_state[f"given_{source}"] = new = Given(name, files)
    if last:
        new.subject = last.subject
        new.previous = last.previous or (last if last.subject else None)
        if new.previous and new.previous.files == files:
            st.session_state[f"given_{source}"] = new.previous
        elif keep_options and any(file in last.files for file in files):
            new.options, new.answers = dict(last.options), list(last.answers)


def paste_box() -> None:
    def take() -> None:
        text = st.session_state["pasted"]
        _hand_in("paste", [(PASTED, text.encode("utf-8", "replace"))] if text else [])

    st.text_area(
        "Paste a sequence",
        key="pasted",
        on_change=take,
        persist_state="session",
        placeholder="ACGTTGCA…\nor: sun rain rain sun\nor any text",
        help="DNA, protein, prose, a list of states, one series a line, or a spreadsheet's cells.",
    )
    st.button("Read it", help="Clicking anywhere outside the box does the same.")


def upload_box(
    source: str = "upload", label: str = "Upload a sequence", each_is: str = "", **more: Any
) -> None:
    """Show an uploader, whose files become `given(source)`.

    With `each_is`, a sentence on what each file stands for, it always takes several.

    Streamlit's uploader forgets its files on a page that lacks it. So the list is kept here: the
    uploader only adds to it and removes from it, and files that it has forgotten are listed below.
    """

    def take() -> None:
        before, now = st.session_state.get(seen, []), _in_the_uploader(key)
        st.session_state[seen] = now
        last, added = given(source), [file for file in now if file not in before]
        files = [file for file in (last.files if last else []) if file in now or file not in before]
        if added and several:  # a file that comes again under its name is a corrected one
            files = [file for file in files if file[0] not in dict(added) or file in now] + added
        elif added:
            files = added
        elif not files and last and last.previous:  # the × on a file that was refused
            files = last.previous.files
        if not last or files != last.files:
            _hand_in(source, files, keep_options=several)

    # An uploader of several adds each file to the last, where most people want it to replace that.
    several = bool(each_is) or st.session_state.get(f"{source}_several", False)
    kind = "files" if several else "file"
    key = f"{source}_{kind}_{st.session_state.get(f'{source}_emptied', 0)}"
    seen = f"{source}_in_the_uploader"
    st.file_uploader(
        label,
        key=key,
        accept_multiple_files=several,
        on_change=take,
        max_upload_size=limits.accepted_megabytes(limits.UPLOAD_MEGABYTES),
        help=(
            f"{each_is} "
            "FASTA, FASTQ, GenBank, EMBL, an alignment, plain text, CSV, TSV, xlsx, npy, Parquet "
            f"or Stata, zipped or not, with up to {limits.SYMBOLS:,} symbols. "
            "For more, run `fcm-lab analyze FILE`. Any other file can be read byte by byte. "
            "It is not saved, and only you see it; a large file passes through a temporary file "
            "on the server as it arrives."
        ).strip(),
        **more,
    )
    st.session_state[seen] = now = _in_the_uploader(key)
    if last := given(source):
        _list_forgotten(source, last.files, [file for file in last.files if file not in now])
    if not each_is:
        help = "Each file is one series. A zip of them does the same."
        st.checkbox("Several files", key=f"{source}_several", help=help, persist_state="session")


def _in_the_uploader(key: str) -> list[File]:
    chosen = st.session_state.get(key) or []
    return [
        (one.name, one.getvalue()) for one in (chosen if isinstance(chosen, list) else [chosen])
    ]


def _empty_the_uploader(source: str) -> None:
    st.session_state[f"{source}_emptied"] = st.session_state.get(f"{source}_emptied", 0) + 1


def _list_forgotten(source: str, files: list[File], forgotten: list[File]) -> None:
    """Show a remove button for each forgotten file. The tail of a long list shares one button."""
    groups = [[file] for file in forgotten[:_MOST_LISTED]]
    if forgotten[_MOST_LISTED:]:
        groups[-1] = forgotten[_MOST_LISTED - 1 :]
    for number, group in enumerate(groups):
        st.button(
            f"{len(group):,} more files" if group[1:] else in_markdown(visible(group[0][0], 28)),
            f"{source}_remove_{number}",
            "Remove this from the lab.",
            _hand_in,
            (source, [file for file in files if file not in group], True),
            type="tertiary",
            icon=":material/close:",
            icon_position="right",
        )
