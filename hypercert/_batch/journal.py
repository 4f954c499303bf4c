"""The file from which an interrupted batch resumes: a header, then one line a finished case.

A line is ``KEY CHECKSUM VALUE``. The key is the fingerprint of everything that the value depends
on: the case, what all cases share, the limits in force and the code. So a line of another batch or
another version is never used; nor is one that was cut short or damaged.
"""

import hashlib
import json
import os
import warnings
from io import FileIO

from certify import InputError, current_limits
from certify.internal import FilePath

from .fingerprint import fingerprint
from .versions import code_digest, library_versions
from .worker import Outcome, Task

_HEADER = b"hypercert-journal 1\n"


class Journal:
    """The values of one task with one ``shared``, by case. With no path, nothing is kept."""

    def __init__(self, path: FilePath | None, task: Task, shared: object) -> None:
        self._path = path
        self._file: FileIO | None = None
        self._places: dict[bytes, int] = {}  # of the lines, which may be too long to keep
        self._keys: dict[str, bytes] = {}
        if path is None:
            return
        if not isinstance(path, str | os.PathLike):
            raise InputError("resume: expected the name of a file")
        code = [code_digest(), library_versions(), task.__module__, task.__qualname__]
        self._batch = fingerprint([code, current_limits(), shared])
        self._open(path)

    def look_up(self, name: str, case: object) -> Outcome | None:
        """What an earlier run found. A value that is added under this name is this case's."""
        if self._path is None:
            return None
        key = self._keys[name] = fingerprint([self._batch, case]).encode()
        if key not in self._places:
            return None
        try:
            with open(self._path, "rb") as file:
                file.seek(self._places[key])
                found, value = _entry(file.readline())
        except OSError:
            return None
        return Outcome(json.loads(value)) if found == key else None

    @property
    def outdated(self) -> bool:
        """Whether it held results, and none for a case that was looked up."""
        return bool(self._places and self._keys) and self._places.keys().isdisjoint(
            self._keys.values()
        )

    def _open(self, path: FilePath) -> None:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: a journal must be an ordinary file")
        try:
            self._file = FileIO(path, "a+")
            with open(self._file.fileno(), "rb", closefd=False) as file:
                file.seek(0)
                start, line = file.read(len(_HEADER)), b"\n"
                if not _HEADER.startswith(start):
                    raise InputError(
                        f"{path}: not a hypercert journal; name a new file to start one"
                    )
                for line in file:
                    if key := _entry(line)[0]:
                        self._places[key] = file.tell() - len(line)
        except InputError:
            self.close()
            raise
        except OSError as error:
            self.close()
            raise InputError(f"{path}: cannot use it as a journal: {error.strerror}") from None
        # Finish whatever an interruption cut short, so that the next line starts afresh.
        self._write(_HEADER[len(start) :] + (b"" if line.endswith(b"\n") else b"\n"))

    def add(self, name: str, value: object) -> None:
        if self._file is not None:
            key, text = self._keys[name], json.dumps(value, separators=(",", ":")).encode()
            self._write(b"%s %s %s\n" % (key, _checksum(key, text), text))

    def _write(self, data: bytes) -> None:
        try:
            while data and self._file is not None:
                data = data[self._file.write(data) :]
        except OSError as error:  # A full disk must not cost the results in hand.
            self.close()
            warnings.warn(f"{self._path}: no longer written: {error.strerror}", stacklevel=2)

    def close(self) -> None:
        if self._file is not None:
            self._file.close()
            self._file = None


def _entry(line: bytes) -> tuple[bytes, bytes]:
    """A line's key and value. Both are empty if it was cut short or damaged."""
    parts = line.removesuffix(b"\n").split(b" ", 2)
    whole = len(parts) == 3 and parts[1] == _checksum(parts[0], parts[2])
    return (parts[0], parts[2]) if whole else (b"", b"")


def _checksum(key: bytes, value: bytes) -> bytes:
    return hashlib.sha256(key + value).hexdigest()[:16].encode()
