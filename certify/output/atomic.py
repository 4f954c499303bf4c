"""Files written whole or not at all. A stream, which cannot be replaced, is added to."""

import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from ..model import FilePath, InputError

_DESCRIPTOR = r"/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)"


@contextmanager
def open_atomically(path: FilePath, *, in_a_stream: bytes = b"") -> Iterator[BinaryIO]:
    """Replace the file as the block ends, so that an interruption leaves the old one or the new.

    A stream goes on afterwards, so there the data may be given an ending, ``in_a_stream``.
    """
    try:
        old = None
        with suppress(FileNotFoundError):
            old = os.stat(path)
        stream = None if old is None else _stream(os.fspath(path), old)
        if stream is None:
            with _replacing(os.path.realpath(path), old) as file:
                yield file
            return
        for printed in filter(None, (sys.stdout, sys.stderr)):
            printed.flush()  # What was printed earlier comes first.
        with open(stream, "ab", closefd=isinstance(stream, str)) as file:
            yield file
            file.write(in_a_stream)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def write_atomically(path: FilePath, data: bytes, *, in_a_stream: bytes = b"") -> None:
    with open_atomically(path, in_a_stream=in_a_stream) as file:
        file.write(data)


def _stream(path: str, status: os.stat_result) -> int | str | None:
    """The descriptor or path to add to, unless this is an ordinary file named in its own right.

    Behind /dev/stdout there may be an ordinary file, such as a log, which is not ours to replace.
    """
    for descriptor in (1, 2):
        with suppress(OSError):  # It may be closed.
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    while True:  # The links end, since the file exists.
        folder, name = os.path.split(path)
        path = os.path.join(os.path.realpath(folder), name)
        if match := re.fullmatch(_DESCRIPTOR, path):
            return int(match[2]) if match[1] in (None, str(os.getpid())) else path
        if not os.path.islink(path):
            return None if stat.S_ISREG(status.st_mode) else path
        path = os.path.join(os.path.dirname(path), os.readlink(path))


@contextmanager
def _replacing(target: str, old: os.stat_result | None) -> Iterator[BinaryIO]:
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if old is not None:  # Before the data, which may be private.
                _keep_owner_and_mode(temporary, old)
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _keep_owner_and_mode(path: str, old: os.stat_result) -> None:
    """Only root may give a file to another user, but any member may give it to its group."""
    for owner in (-1, old.st_uid):
        with suppress(OSError, AttributeError):  # Windows has no chown.
            os.chown(path, owner, old.st_gid)
    os.chmod(path, stat.S_IMODE(old.st_mode))
