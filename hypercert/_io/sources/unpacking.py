"""Compressed files, and archives of one file, unpacked within the limits."""

import bz2
import gzip
import io
import lzma
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

from certify import InputError, MalformedError
from certify.internal import FilePath, brief, require_within

from ..model import first_few

_CHUNK = 1 << 20
_USUAL_RATIO = 200  # Data packs by less than this. Only a bomb, or a toy, packs by more.
_BOMB_COST = 128  # Bytes past that ratio count this often towards file_bytes.
_MOST_LAYERS = 4
_COMPRESSED: list[tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = [
    (rb"\x1f\x8b", gzip.open),
    (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    (rb"\xfd7zXZ\x00", lzma.open),
]
_LITTER = re.compile(r"(^|/)(__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)")  # left by file managers


def plain_name(path: FilePath) -> str:
    """A file's name in lower case, less the suffix of its compression."""
    return re.sub(r"\.(gz|bz2|xz)$", "", os.path.basename(path).lower())


def require_unpacked(size: int, packed_size: int) -> None:
    require_within("file_bytes", size, "unpacked")
    excess = _BOMB_COST * (size - _USUAL_RATIO * packed_size)
    require_within("file_bytes", excess, f"it unpacks to over {_USUAL_RATIO} times its size")


def drain(file: IO[bytes] | io.BufferedIOBase, packed_size: int | None = None) -> bytes:
    """All of a stream, or an error as soon as it passes a limit."""
    data = io.BytesIO()
    while chunk := file.read(_CHUNK):
        if packed_size:
            require_unpacked(data.tell() + len(chunk), packed_size)
        require_within("file_bytes", data.tell() + len(chunk), "its size")
        data.write(chunk)
    return data.getvalue()


def _measure(file: io.BufferedIOBase, packed_size: int) -> None:
    """Refuse a stream that is too long, and hold none of it. gzip is quick enough to read twice."""
    size = 0
    while chunk := file.read(_CHUNK // 16):
        require_unpacked(size := size + len(chunk), packed_size)


@contextmanager
def blaming_the_file(what: str) -> Iterator[None]:
    """Another library's reader has no one kind of error for a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        reason = str(error)[:200] or type(error).__name__
        raise MalformedError(
            f"{what}: {reason if reason.isprintable() else ascii(reason)}"
        ) from None


def _only(names: list[str]) -> str:
    if len(files := [name for name in names if not _LITTER.search(name)]) != 1:
        listed = first_few(map(brief, files), 4)
        raise MalformedError(
            f"this archive holds {len(files):,} files, not one; unpack it: {listed}"
        )
    return files[0]


def _from_zip(data: bytes, packed_size: int) -> tuple[bytes, str]:
    """Its one file. A workbook and NumPy's .npz are zips too, and stay whole."""
    import zipfile  # Only here, as is tarfile: together they take 10 ms to load.

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_unpacked(sum(entry.file_size for entry in archive.infolist()), packed_size)
        names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
        if "xl/workbook.xml" in names:
            return data, ".xlsx"
        if "mimetype" in names or "[Content_Types].xml" in names:
            raise MalformedError(
                "this is an office document, but no .xlsx: save it as .xlsx or CSV"
            )
        if len(names) > 1 and all(name.endswith(".npy") for name in names):
            return data, ".npz"
        with archive.open(name := _only(names)) as file:
            return drain(file, packed_size), name


def _from_tar(data: bytes, packed_size: int) -> tuple[bytes, str]:
    import tarfile

    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        name = _only([entry.name for entry in archive if entry.isfile()])
        return drain(archive.extractfile(name) or io.BytesIO(), packed_size), name


def unpacked(data: bytes, path: str) -> tuple[bytes, str]:
    """The innermost file, and its plain name."""
    packed_size = len(data)
    with blaming_the_file("cannot unpack it"):
        for _ in range(_MOST_LAYERS):
            if unpack := next((f for magic, f in _COMPRESSED if re.match(magic, data)), None):
                if unpack is gzip.open:
                    _measure(unpack(io.BytesIO(data)), packed_size)
                data = drain(unpack(io.BytesIO(data)), packed_size)
            elif data[257:263] in (b"ustar\0", b"ustar "):
                data, path = _from_tar(data, packed_size)
            elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                data, path = _from_zip(data, packed_size)
                if path in (".xlsx", ".npz"):
                    return data, path
            else:
                return data, plain_name(path)
    raise MalformedError("it is packed again and again; unpack it")
