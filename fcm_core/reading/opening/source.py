"""From bytes to text: unpack, refuse what is not text, and find the encoding."""

import codecs
import io
import re
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import IO, Any

from fcm_core.errors import ChoiceNeededError, InputError
from fcm_core.reading.interrupting import checkpoint
from fcm_core.reading.opening import foreign, packing
from fcm_core.reading.suggestions import AS_BYTES, AS_CHARACTERS, with_suggestions
from fcm_core.sequences.origin import Reading
from fcm_core.sequences.sequence import TooLongError

CHUNK = 1 << 20
HEAD = 1 << 16

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROLS = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")


class OpenedFile:
    """A seekable binary file, packed or not, that can be read as text any number of times."""

    def __init__(self, file: IO[bytes], encoding: str | None, reading: Reading) -> None:
        self._file, self._reading, self._declared = file, reading, encoding is not None
        reading._packing = self.packing = packing.packing(file)
        reading.gzipped = self.packing == "gzip"
        self.size = None if self.packing else file.seek(0, io.SEEK_END)
        with self.binary() as stream:
            self.start = stream.read(HEAD)
        self.unpacked_size = 0  # known once all has been read
        self.encoding = _known(encoding) if encoding else _marked(self.start)

    def binary(self) -> AbstractContextManager[Any]:
        return packing.unpacked(self._file, self.packing)

    @contextmanager
    def whole(self, most: int, limit: int) -> Iterator[Any]:
        """The bytes as a file to seek in, if there are at most `most` of them."""
        refusal = too_large(f"{most / 1e6:,.0f} MB", limit)
        if self.size is not None:
            if self.size > most:
                raise refusal
            self._file.seek(0)
            yield self._file
            return
        with tempfile.SpooledTemporaryFile(16 * CHUNK) as copy:
            with self.binary() as stream:
                while chunk := stream.read(CHUNK):
                    checkpoint()
                    if copy.write(chunk) and copy.tell() > most:
                        raise refusal
            copy.seek(0)
            yield copy

    @contextmanager
    def text(self) -> Iterator[IO[str]]:
        """The text, with every kind of line end turned into a newline."""
        with self.binary() as stream:
            encoding = "utf-8-sig" if self.encoding == "utf-8" else self.encoding
            wrapper = io.TextIOWrapper(stream, encoding)
            try:
                yield wrapper
            finally:
                wrapper.detach()  # the file is the caller's to close

    def head(self, size: int = HEAD) -> tuple[str, bool]:
        """The start of the text, ending at a whole line where it can, and whether that is all."""
        foreign.refuse(self.start)
        with self.binary() as stream:
            start = self.start if size == HEAD else stream.read(size)
        try:
            text = codecs.getincrementaldecoder(self.encoding)("replace").decode(start)
        except UnicodeError:  # some encodings want a mark, or cannot replace a byte
            raise ChoiceNeededError(f"The text is not valid {self.encoding}.", "encoding") from None
        if control := _CONTROLS.search(text, 0, HEAD):
            raise _binary(control[0])
        text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        cut, is_whole = text.rfind("\n") + 1, len(start) < size
        return text if is_whole or cut <= len(text) // 2 else text[:cut], is_whole

    def whole_text(self, most: int, too_large: InputError) -> str:
        """All the text of a small file, or the error `too_large` if it unpacks to over `most`."""
        for _ in self.checked_chunks():
            if self.unpacked_size > most:
                raise too_large
        with self.text() as handle:
            return handle.read()

    def unfenced(self) -> bytes | None:
        """The text between the ``` lines that a chat or a Markdown page puts around data."""
        if not re.match(rb"(\xef\xbb\xbf)?\s*```[\w-]* *[\r\n]", self.start):
            return None
        with self.binary() as stream:
            data = stream.read(16 * CHUNK + 1)
        inner = re.split(
            rb"(?:^|(?<=[\r\n]))(?:\xef\xbb\xbf)? *```[\w-]* *(?![^\r\n])", data, maxsplit=3
        )
        is_all = (
            len(data) <= 16 * CHUNK and len(inner) in (2, 3) and not b"".join(inner[2:]).strip()
        )
        return inner[1].lstrip(b"\r\n") if is_all else None

    def checked_chunks(self) -> Iterator[bytes]:
        """Yield all the bytes once, and settle the encoding on the way."""
        decoder = codecs.getincrementaldecoder(self.encoding)()
        accents = False
        with self.binary() as stream:
            while True:
                checkpoint()
                chunk = stream.read(CHUNK)
                try:
                    text = decoder.decode(chunk, final=not chunk)
                except UnicodeError as error:
                    self._fall_back(error, accents)
                    decoder = codecs.getincrementaldecoder(self.encoding)()
                    text = self._legacy(chunk)
                if "\0" in text:
                    raise _binary("\0")
                if not chunk:
                    break
                self.unpacked_size += len(chunk)
                accents = accents or not text.isascii()
                yield chunk
        self._reading.encoding = self.encoding

    def _fall_back(self, error: UnicodeError, accents: bool) -> None:
        valid = getattr(error, "object", b"")[: getattr(error, "start", 0)]
        if self._declared or self.encoding != "utf-8" or accents or not valid.isascii():
            raise ChoiceNeededError(
                f"The text is not valid {self.encoding}: it is cut short, or in another encoding.",
                "encoding",
            )
        self.encoding = "cp1252"
        self._reading.notes.append(
            "The text is not UTF-8, so it was read as Windows-1252 (Western European). "
            "If accented letters look wrong, name its encoding."
        )

    def _legacy(self, chunk: bytes) -> str:
        if re.search(rb"\xc3[\xa0-\xbf]|\xe2\x80[\x90-\xa6]", chunk):  # é or ’ in UTF-8
            raise ChoiceNeededError("The text mixes UTF-8 with another encoding.", "encoding")
        # Western text has accents one or two at a time; longer runs mean another script.
        if re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", chunk):
            raise ChoiceNeededError(
                "The text is neither UTF-8 nor Western European. "
                "Name its encoding, such as cp1251 or shift_jis.",
                "encoding",
            )
        return chunk.decode("cp1252")


def too_large(amount: str, limit: int) -> TooLongError:
    return TooLongError(
        f"The file holds more than {amount}, too much for the limit of {limit:,} symbols."
    )


def _binary(control: str) -> InputError:
    """The character is named, since a single stray one in a text is enough for this."""
    error = foreign.not_text("binary data, not text")
    error.args = (f"{error} It holds the control character 0x{ord(control):02X}.",)
    return with_suggestions(error, [AS_CHARACTERS, AS_BYTES])


def _known(encoding: str) -> str:
    try:
        b"".decode(encoding) + "x".encode(encoding).decode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, TypeError, ValueError):
        raise ChoiceNeededError(f"The encoding {encoding!r} is not known.", "encoding") from None


def _marked(start: bytes) -> str:
    """The encoding that a byte-order mark, or UTF-16's pattern of zero bytes, gives away."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    starts_so = re.match(rb"\0?([\t-~]\0){3}", start)  # as a lesson does, in any script
    if starts_so or (max(even, odd) > len(start) / 4 and min(even, odd) == 0):
        return "utf-16-le" if (start[0] if starts_so else odd) else "utf-16-be"
    return "utf-8"
