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
        self._values: dict[bytes, bytes] = {}
        self._keys: dict[str, bytes] = {}
        if path is None:
            return
        if not isinstance(path, str | os.PathLike):
            raise InputError("resume: expected the name of a file")
        code = [code_digest(), library_versions(), task.__module__, task.__qualname__]
        self._batch = fingerprint([code, current_limits(), shared])
        self._values = self._open(path)

    def look_up(self, name: str, case: object) -> Outcome | None:
        """What an earlier run found. A value that is added under this name is this case's."""
        if self._path is None:
            return None
        key = self._keys[name] = fingerprint([self._batch, case]).encode()
        return Outcome(json.loads(self._values[key])) if key in self._values else None

    @property
    def outdated(self) -> bool:
        """Whether it held results, and none for a case that was looked up."""
        return bool(self._values and self._keys) and self._values.keys().isdisjoint(
            self._keys.values()
        )

    def _open(self, path: FilePath) -> dict[bytes, bytes]:
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: a journal must be an ordinary file")
        try:
            self._file = FileIO(path, "a+")
            self._file.seek(0)
            start = self._file.read(len(_HEADER))
            if not _HEADER.startswith(start):
                self.close()
                raise InputError(f"{path}: not a hypercert journal; name a new file to start one")
            body = self._file.readall()
        except OSError as error:
            self.close()
            raise InputError(f"{path}: cannot use it as a journal: {error.strerror}") from None
        # Finish whatever an interruption cut short, so that the next line starts afresh.
        self._write(_HEADER[len(start) :] + (b"" if body[-1:] in b"\n" else b"\n"))
        lines = (line.split(b" ", 2) for line in body.split(b"\n"))
        whole = (parts for parts in lines if len(parts) == 3)
        return {key: value for key, check, value in whole if check == _checksum(key, value)}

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


def _checksum(key: bytes, value: bytes) -> bytes:
    return hashlib.sha256(key + value).hexdigest()[:16].encode()
