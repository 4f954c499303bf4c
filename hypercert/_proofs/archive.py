"""The zip of JSON files that holds a proof, written and read one member at a time."""

import json
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple, Self, TypeVar

import certify
from certify import (
    Certificate,
    InfeasibleError,
    InputError,
    MalformedError,
    UnboundedVerdict,
    Verdict,
)
from certify.internal import (
    FilePath,
    Json,
    brief,
    open_atomically,
    parse_json,
    require_within,
)

from .._io import no_collecting

T = TypeVar("T")

# What each solve left, by its folder: a certificate, a set that can rise for ever, or nothing.
_FOLDERS = ("certificates", "unbounded", "failed")
_MEMBER = re.compile(
    rf"(question|hypergraph|problem|choices|answer|({'|'.join(_FOLDERS)})/(0|[1-9][0-9]*))\.json"
)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError)
# A proof shrinks by a factor of 2 to 10. What unpacks to more than this counts as one file.
_HONEST_RATIO = 50


class Refuted(Exception):
    """A proof is well formed, but what it holds does not support its conclusion."""

    def __init__(self, *reasons: str, verdict: Verdict | UnboundedVerdict | None = None) -> None:
        super().__init__(*reasons)
        self.verdict = verdict  # the checker's, if it has violations


def checked(name: str, check: Callable[[Certificate], Verdict], stored: Certificate) -> Verdict:
    """A verdict that is certified or loose. Any other refutes the proof."""
    try:
        verdict = check(stored)
    except MalformedError as error:
        raise Refuted(f"{name} is for another problem: {error}") from None
    if verdict.status == "rejected":
        raise Refuted(f"{name} is rejected", verdict=verdict)
    return verdict


class Evidence(NamedTuple):
    """What one solve left, as text, so that it can come back from a worker or a journal."""

    folder: str
    text: str


def evidence_of(found: Certificate | InfeasibleError | None) -> Evidence:
    """None stands for a case of a batch that failed."""
    if isinstance(found, Certificate):
        return Evidence("certificates", certify.dumps(found))
    if isinstance(found, InfeasibleError):
        return Evidence("unbounded", json.dumps(found.vertices))
    return Evidence("failed", "null")


class ProofWriter:
    """Each member goes to the file at once. The file appears only when it is whole."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._solves = archive, 0
        self.choices: list[Json] = []

    @classmethod
    @contextmanager
    def at(cls, path: FilePath) -> Iterator[Self]:
        _require_path(path)
        with open_atomically(path) as file, zipfile.ZipFile(_Forwards(file), "w") as archive:
            yield (writer := cls(archive))
            if writer.choices:
                writer.add_json("choices.json", writer.choices)

    def add(self, name: str, text: str) -> None:
        member = zipfile.ZipInfo(name)  # It has no date, so the same proof has the same bytes.
        member.external_attr = 0o644 << 16
        self._archive.writestr(member, text, zipfile.ZIP_DEFLATED, compresslevel=1)

    def add_json(self, name: str, value: Json) -> None:
        self.add(name, json.dumps(value, separators=(",", ":")))

    def reserve(self, count: int = 1) -> range:
        """The numbers of the next solves, which may then end in any order."""
        self._solves += count
        return range(self._solves - count, self._solves)

    def add_evidence(self, evidence: Evidence, number: int | None = None) -> None:
        number = self.reserve()[0] if number is None else number
        self.add(f"{evidence.folder}/{number}.json", evidence.text)


class _Forwards:
    """A file that cannot seek: in a pipe or an appended file, zipfile must not go back."""

    def __init__(self, file: IO[bytes]) -> None:
        self.write, self.flush, self.close = file.write, file.flush, file.close


class ProofReader:
    """The members of a stranger's file. Each is read once, and into memory alone."""

    def __init__(self, archive: zipfile.ZipFile, size: int) -> None:
        self._archive, self._solves = archive, 0
        self._unread = _members(archive, size)
        self._choices: list[Json] = []
        if "choices.json" in self._unread:
            self._choices = self.read("choices.json", _parse_list)[::-1]

    @classmethod
    @contextmanager
    def at(cls, path: FilePath) -> Iterator[Self]:
        """Every ``InputError`` in the block is blamed on the file."""
        _require_path(path)
        try:
            if os.path.exists(path) and not os.path.isfile(path):
                raise InputError("a proof must be an ordinary file")
            with open(path, "rb") as file, _as_zip(file) as archive:
                yield cls(archive, os.fstat(file.fileno()).st_size)
        except OSError as error:
            raise InputError(f"{path}: cannot read it: {error.strerror}") from None
        except InputError as error:
            error.args = (f"{path}: {error}",)
            raise

    def read(self, name: str, parse: Callable[[bytes], T]) -> T:
        if name not in self._unread:
            raise MalformedError(f"the member {name} is missing")
        member = self._unread.pop(name)
        try:
            with self._archive.open(member) as file:
                data = file.read(member.file_size + 1)  # No more is unpacked, whatever it holds.
        except (*_DAMAGE, OSError) as error:
            raise MalformedError(f"{name}: it is damaged: {brief(str(error))}") from None
        try:
            with no_collecting():
                return parse(data)
        except InputError as error:
            error.args = (f"{name}: {error}",)
            raise

    def evidence(self) -> tuple[str, Certificate | list[Json] | None]:
        """The member of the next solve: its name, and a certificate, a set, or None."""
        names = [f"{folder}/{self._solves}.json" for folder in _FOLDERS]
        self._solves += 1
        certificate, unbounded, failed = names
        if certificate in self._unread or self._unread.keys().isdisjoint(names):
            return certificate, self.read(certificate, certify.parse_certificate)
        if unbounded in self._unread:
            return unbounded, self.read(unbounded, _parse_list)
        if self.read(failed, parse_json) is not None:
            raise MalformedError(f"{failed}: expected null")
        return failed, None

    def certificate(self) -> Certificate:
        """That of the next solve, which must have left one."""
        name, found = self.evidence()
        if not isinstance(found, Certificate):
            raise MalformedError(f"{name}: this question needs a certificate")
        return found

    def choice(self) -> Json:
        if not self._choices:
            raise MalformedError("choices.json: a choice is missing")
        return self._choices.pop()

    def require_all_read(self) -> None:
        """What was not checked must not travel with what was."""
        for name in [*self._unread, *["choices.json"] * bool(self._choices)]:
            raise MalformedError(f"{name}: the question has no use for all that is stored")


def _require_path(path: object) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"proof: expected the name of a file, not {brief(path)}")


def _parse_list(data: bytes) -> list[Json]:
    if not isinstance(found := parse_json(data), list):
        raise MalformedError(f"expected a list, not {brief(found)}")
    return found


def _as_zip(file: IO[bytes]) -> zipfile.ZipFile:
    start = file.read(2)
    try:
        return zipfile.ZipFile(file)
    except _DAMAGE:
        if start == b"PK":
            raise MalformedError("the zip is cut off or damaged") from None
        hint = "; a certificate goes to `hypercert check`" * start.startswith(b"{")
        raise MalformedError(f"not a proof, which is a zip that --proof writes{hint}") from None


def _members(archive: zipfile.ZipFile, size: int) -> dict[str, zipfile.ZipInfo]:
    members: dict[str, zipfile.ZipInfo] = {}
    for member in archive.infolist():
        name = member.orig_filename
        if name.endswith("/") and name[:-1] in _FOLDERS and not member.file_size:
            continue  # Most tools list the folders too.
        if not _MEMBER.fullmatch(name) or member.filename != name:
            raise MalformedError(f"unknown member {brief(name)}")
        if members.setdefault(name, member) is not member:
            raise MalformedError(f"the member {name} is repeated")
        encrypted = member.flag_bits & 1
        if encrypted or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise MalformedError(f"{name}: a member is stored or deflated, and not encrypted")
        require_within("file_bytes", member.file_size, f"{name}, unpacked")
    unpacked = sum(member.file_size for member in members.values())
    if unpacked > _HONEST_RATIO * size:
        require_within("file_bytes", unpacked, "the zip, unpacked")
    return members
