"""From bytes to text, in whatever encoding and with whatever line ends."""

import codecs
import re
from contextlib import suppress

from certify import MalformedError
from certify.internal import brief

from ..model import Note

_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_MARKS = [  # UTF-32 first, since its mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}")


def _wide_encoding(head: bytes) -> str:
    """UTF-16 or -32 without a mark, told by where the zero bytes of ASCII fall."""
    order = "le" if head[1::2].count(0) + head[3::4].count(0) > head[::2].count(0) else "be"
    if head[1::4].count(0) + head[2::4].count(0) > 0.45 * len(head):
        return "utf-32-be" if head[0] == 0 else "utf-32-le"
    return f"utf-16-{order}" if head.count(0) > len(head) // 8 else "utf-8"


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        where = f"byte {error.start}: " if isinstance(error, UnicodeDecodeError) else ""
        raise MalformedError(f"{where}not {encoding} text; give its --encoding") from None


def require_encoding(name: str | None) -> None:
    try:
        if name is not None:
            "a".encode(name)
    except (LookupError, TypeError, ValueError):
        raise MalformedError(f"--encoding {brief(name)}: unknown; try cp1252 or cp1251") from None


def _decoded(data: bytes, given: str | None, note: Note) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return _decode(data, encoding)
    head = data[:4096]
    if b"\0" in head and (given or _wide_encoding(head) != "utf-8"):
        with suppress(MalformedError):
            text = _decode(data, given or _wide_encoding(head))
            if given or not re.search(r"[\0-\x08]", text[:4096]):
                return text
    if not given and len(_CONTROL.findall(head)) > 1 and not (head.isascii() and b"\0" not in head):
        raise MalformedError("this is a binary file of a kind that is not read; save it as CSV")
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if given:
        return _decode(data, given)
    if _UTF8_LETTER.search(data):  # One name might stand in two spellings.
        raise MalformedError(f"line {line}: not UTF-8, as other lines are; give --encoding")
    note(f"line {line} is not UTF-8: read as Windows-1252; --encoding names another page")
    return _decode(data, "cp1252")


def as_text(data: bytes, encoding: str | None, note: Note) -> str:
    """The text, with \\n for every line end."""
    text = _decoded(data, encoding, note)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise MalformedError(f"line {line}: a NUL byte, so not text; or give --encoding")
    if "\r" in text:  # \r\r\n is what Python's csv module writes on Windows by default.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").removesuffix("\x1a")
