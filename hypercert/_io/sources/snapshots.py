"""The one place where a path becomes bytes. Past it, no reader touches the disk."""

import json
import os
import re
import sys
from dataclasses import dataclass, field
from typing import TypeAlias

from certify import InputError, MalformedError, current_limits
from certify.internal import FilePath, brief, require_within

from .unpacking import drain

HALF = re.compile(r"(nverts|simplices)(\.txt)(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Snapshot:
    """A file's bytes at one moment, with those of any file that it cannot be read without.

    Every reader takes one in place of a path. It can be hashed, and sent to another machine.
    """

    path: str
    data: bytes = field(repr=False)
    partner: "Snapshot | None" = None  # the other half of an nverts/simplices pair
    fault: str | None = None  # why a partner could not be read: only its reader will mind

    @property
    def digest(self) -> str:
        """A hash of all that a reader sees: the bytes, and the name, which may tell the format."""
        import hashlib  # It loads OpenSSL, which only journals need.

        partner = self.partner and self.partner.digest
        about = json.dumps([os.path.basename(self.path), self.fault, partner])
        return hashlib.sha256(about.encode() + self.data).hexdigest()

    def __str__(self) -> str:
        return self.path


Input: TypeAlias = FilePath | Snapshot


def path_of(file: Input) -> str:
    return file.path if isinstance(file, Snapshot) else os.fspath(file)


def label(file: Input) -> str:
    """The path as a message shows it."""
    text = path_of(file)
    return "standard input" if text == "-" else text if text.isprintable() else repr(text)


def other_half(path: FilePath) -> str | None:
    """The path of the file that goes with this one, if this is one of a pair."""
    if not (match := HALF.search(os.fspath(path))):
        return None
    other = "simplices" if match[1].lower() == "nverts" else "nverts"
    stem = match.string[: match.start()] + other + match[2]
    candidates = [stem + suffix for suffix in (match[3] or "", "", ".gz", ".bz2", ".xz")]
    return next(filter(os.path.exists, candidates), candidates[0])


def _content(path: FilePath) -> bytes:
    try:
        if path == "-":
            return drain(sys.stdin.buffer)
        with open(path, "rb") as file:
            require_within("file_bytes", os.fstat(file.fileno()).st_size, "its size")
            return drain(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _partner(path: FilePath) -> Snapshot | None:
    if (other := other_half(path)) is None:
        return None
    try:
        return Snapshot(other, _content(other))
    except InputError as error:
        return Snapshot(other, b"", fault=str(error))


def snapshot(file: Input) -> Snapshot:
    """Read a file, or standard input for ``-``, once.

    Raises:
        InputError: if it cannot be read, or is past the limit on a file's size.
    """
    if isinstance(file, Snapshot):
        return file
    if hasattr(file, "read"):  # An open file, in either mode.
        data, name = file.read(current_limits()["file_bytes"] + 1), getattr(file, "name", None)
        require_within("file_bytes", len(data), "its size")
        data = data.encode(errors="surrogateescape") if isinstance(data, str) else data
        return Snapshot(name if isinstance(name, str) else "the open file", data)
    if not isinstance(file, str | os.PathLike):
        raise MalformedError(f"expected the path of a file, not {brief(file)}")
    try:
        return Snapshot(os.fspath(file), _content(file), _partner(file))
    except InputError as error:
        raise type(error)(f"{label(file)}: {error}") from None
