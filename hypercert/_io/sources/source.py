"""The one place where a path becomes bytes, and bytes become text."""

import bz2
import codecs
import gc
import gzip
import io
import lzma
import os
import re
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO

from certify import InputError, MalformedError
from certify.internal import FilePath, brief, require_within

from ..._read_options import ReadOptions

_CHUNK = 1 << 20
_USUAL_RATIO = 200  # Data packs by less than this. Only a bomb, or a toy, packs by more.
_BOMB_COST = 128  # Bytes past that ratio count this often towards file_bytes.
_PACKED: list[tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    (rb"\xfd7zXZ\x00", lzma.open),
]
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet: save the sheet as CSV",
    b"PAR1\x15": "a Parquet file: save it as CSV, or pass the data frame in Python",
    b"\x93NUMPY": "a NumPy array, which serves only as a file of values",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it first",
    b"version https://git-lfs": "a Git LFS pointer, not the data: run git lfs pull",
}
_MARKS = [  # UTF-32 first, since its mark begins with that of UTF-16.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}")


class Source:
    """A file that is being read: its content, its options, and what was said about it."""

    def __init__(self, path: FilePath, data: bytes, options: ReadOptions) -> None:
        self.path, self.data, self.options = os.fspath(path), data, options
        self.notes: list[str] = []

    @property
    def name(self) -> str:
        """The file's name in lower case, less the suffix of its compression."""
        return plain_name(self.path)

    def note(self, message: str) -> None:
        """Record what the user must be told. It becomes a warning once the file is read."""
        self.notes.append(message)

    @cached_property
    def text(self) -> str:
        """The content, with \\n for every line end."""
        text = self._decoded()
        self.data = b""  # Only one copy of a large file is kept.
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise MalformedError(f"line {line}: a NUL byte, so not text; or give --encoding")
        if "\r" in text:  # \r\r\n is what Python's csv module writes on Windows by default.
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        return text.replace("\ufeff", "").removesuffix("\x1a")

    def _decoded(self) -> str:
        data, given = self.data, self.options.encoding
        for magic, kind in _NOT_TEXT.items():
            if data.startswith(magic):
                raise MalformedError(f"this is {kind}")
        for mark, encoding in _MARKS:
            if data.startswith(mark):
                return _decode(data, encoding)
        if b"\0" in data[:4096]:
            return _decode(data, given or _wide_encoding(data[:4096]))
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        if given:
            return _decode(data, given)
        if _UTF8_LETTER.search(data):  # One name might stand in two spellings.
            raise MalformedError(f"line {line}: not UTF-8, as other lines are; give --encoding")
        self.note(f"line {line} is not UTF-8: read as Windows-1252; --encoding names another page")
        return _decode(data, "cp1252")


def plain_name(path: FilePath) -> str:
    return re.sub(r"\.(gz|bz2|xz)$", "", os.path.basename(path).lower())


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


def _drain(file: IO[bytes] | io.BufferedIOBase, packed_size: int | None = None) -> bytes:
    data = io.BytesIO()
    while chunk := file.read(_CHUNK):
        size = data.tell() + len(chunk)
        require_within("file_bytes", size, "unpacked" if packed_size else "its size")
        if packed_size:
            excess = _BOMB_COST * (size - _USUAL_RATIO * packed_size)
            require_within(
                "file_bytes", excess, f"it unpacks to over {_USUAL_RATIO} times its size"
            )
        data.write(chunk)
    return data.getvalue()


def _content(path: FilePath) -> bytes:
    try:
        if path == "-":
            data = _drain(sys.stdin.buffer)
        else:
            with open(path, "rb") as file:
                require_within("file_bytes", os.fstat(file.fileno()).st_size, "its size")
                data = _drain(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    for magic, unpack in _PACKED:
        if re.match(magic, data):
            try:
                return _drain(unpack(io.BytesIO(data)), len(data))
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise MalformedError(f"cannot unpack it: {error}") from None
    return data


def label(path: FilePath) -> str:
    """The path as a message shows it."""
    text = os.fspath(path)
    return "standard input" if path == "-" else text if text.isprintable() else repr(text)


@contextmanager
def opened(path: FilePath, options: ReadOptions) -> Iterator[Source]:
    """The file at a path, or standard input for ``-``. Errors and warnings get its name."""
    if not isinstance(path, str | os.PathLike):
        raise MalformedError(f"expected the path of a file, not {brief(path)}")
    require_encoding(options.encoding)
    collecting = gc.isenabled()
    gc.disable()  # Rows hold no cycles, and searching them again and again is not linear.
    try:
        source = Source(path, _content(path), options)
        yield source
    except InputError as error:
        raise type(error)(f"{label(path)}: {error}") from None
    finally:
        if collecting:
            gc.enable()
    for note in source.notes:
        warnings.warn(f"{label(path)}: {note}", stacklevel=4)
