"""The files that a call names. What would fail, or lose data, is refused before any work."""

import argparse
import os
import stat
from collections.abc import Iterator
from contextlib import suppress

from certify import InputError

from .._io import label, other_half

# Each option of any command that names something to write.
WRITTEN = (
    *("output", "save_x", "save_problem", "save_certificate", "save_edges", "proof"),
    *("plot", "report", "junit", "resume", "out"),
)
_ADDED_TO, _FOLDER = "resume", "out"
# The options that name a file to read have one of these metavars, or one of these names.
_READ_METAVARS, _NUMBER_OR_FILE = ("FILE", "PROBLEM", "DATA"), ("mass", "at_least", "at_most")


def require_usable_files(options: argparse.Namespace) -> None:
    read, written = list(_read(options)), list[str]()
    if read.count("-") > 1:
        raise InputError("only one file can come from standard input")
    halves = map(other_half, read)
    read = [path for path in (*read, *halves) if path and path != "-" and os.path.exists(path)]
    for action, path in _given(options):
        if not _is_written(action) or (path, action.dest, action.metavar) == (
            "-",
            "output",
            "FILE",
        ):
            continue
        if path in ("", "-"):
            flag = action.option_strings[-1]
            raise InputError(f"{flag} needs a file's name: standard output has the verdict")
        if any(_same_file(path, other) for other in read):
            raise InputError(f"{label(path)} is also an input; write to another file")
        if any(_same_file(path, other) for other in written):
            raise InputError(f"{label(path)} is given for two outputs")
        written.append(path)
        try:
            _try_writing(path, action.dest)
        except OSError as error:
            missing = isinstance(error, FileNotFoundError) and not os.path.isdir(_folder_of(path))
            cause = "its folder does not exist" if missing else error.strerror
            raise InputError(f"{label(path)}: cannot write it: {cause}") from None


def _given(options: argparse.Namespace) -> Iterator[tuple[argparse.Action, str]]:
    for action in options.actions:
        value = getattr(options, action.dest, None)
        if isinstance(value, str):
            yield action, value


def _is_written(action: argparse.Action) -> bool:
    return action.dest in WRITTEN and bool(action.option_strings)


def _read(options: argparse.Namespace) -> Iterator[str]:
    for action, path in _given(options):
        names_a_file = action.metavar in _READ_METAVARS or action.dest in _NUMBER_OR_FILE
        if not action.option_strings or (names_a_file and not _is_written(action)):
            yield path
    for action in options.actions:
        if isinstance(words := getattr(options, action.dest, None), list):
            yield from (word[1:] for word in words if isinstance(word, str) and word[:1] == "@")


def _same_file(first: str, second: str) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)


def _folder_of(path: str) -> str:
    return os.path.dirname(os.path.realpath(path))


def _try_writing(path: str, option: str) -> None:
    """Only a trial is sure: permissions say nothing of a read-only disk, or to its owner."""
    folder, status = _folder_of(path), None
    with suppress(FileNotFoundError):
        status = os.stat(path)
    if option == _FOLDER:  # It is made if need be.
        folder = os.path.realpath(path)
        while not os.path.exists(folder):
            folder = os.path.dirname(folder)
    elif path.endswith(os.sep) or (status and stat.S_ISDIR(status.st_mode)):
        raise InputError(f"{label(path)}: cannot write it: it is a folder")
    elif status and _is_stream(path, status):
        return
    elif status and option == _ADDED_TO:
        open(path, "ab").close()
        return
    trial = os.path.join(folder, f".{os.urandom(8).hex()}.tmp")
    try:
        with open(trial, "xb") as file:
            file.write(b"\n")
    finally:
        with suppress(OSError):
            os.remove(trial)


def _is_stream(path: str, status: os.stat_result) -> bool:
    """It is added to, so its folder does not matter. To open a pipe on trial would end it."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return True
    return not stat.S_ISREG(status.st_mode) or "/fd/" in os.path.abspath(path)
