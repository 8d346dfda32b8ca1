"""The one place where a user's text file is decoded."""

import codecs
from pathlib import Path

from lifesweep.errors import InputError

MAX_BYTES = 100_000_000

# The mark of little-endian UTF-32 starts with that of UTF-16, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Stands for a byte of an unnamed code page: what it means cannot be known, and is not guessed.
UNKNOWN = "\ufffd"


def read_text(path: Path, encoding: str | None = None) -> str:
    """A file's text, with "\\n" for line ends.

    A byte-order mark decides the encoding, then `encoding`, then the bytes. In a legacy code page
    that nobody named, each byte beyond ASCII becomes UNKNOWN. That is harmless in a comment or a
    title; pass whatever text is kept through `require_known`.
    """
    return decode(read_bytes(path), path, encoding)


def decode(data: bytes, path: Path, encoding: str | None = None) -> str:
    """`read_text`, for the bytes of a file that has been read already."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not an encoding. Try utf-8 or cp1252.") from None
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path} is not valid {encoding} text. Save it as UTF-8.") from None
        text = data.decode("ascii", errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is not a text file. Save it as plain text, in UTF-8.")
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def require_known(text: str, place: str) -> str:
    """The text, unless it holds a character that `read_text` could not decode."""
    if UNKNOWN in text:
        raise InputError(f"{place}: {text!r} is in an unknown code page. Save the file as UTF-8.")
    return text


def read_bytes(path: Path) -> bytes:
    """A file's bytes, unless there are too many."""
    try:
        # A pipe has no size, so the read is limited too.
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                if len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES:
                    return data
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    raise InputError(f"{path} is over {MAX_BYTES // 10**6} MB. Check that it is the right file.")


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    first, second = data[:4096:2], data[1:4096:2]
    if second.count(0) > len(second) / 2 > first.count(0):
        return "utf-16-le"
    if first.count(0) > len(first) / 2 > second.count(0):
        return "utf-16-be"
    return None
