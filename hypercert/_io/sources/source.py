"""A file that is being read: its content, its options, and what the user must be told of it."""

import copy
import gc
import os
import warnings
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from certify import InputError, MalformedError

from ..._read_options import Answer, GuessWarning, ReadOptions, for_side_file, typed
from .decoding import as_text, require_encoding
from .kinds import binary_kind, text_kind
from .snapshots import Input, Snapshot, label, snapshot
from .unpacking import unpacked

_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


_Found = TypeVar("_Found")


class Doubt(MalformedError):
    """The input can be read in several ways. Each answer settles that, likeliest first."""

    def __init__(self, why: str, *answers: Answer) -> None:
        super().__init__(f"{why}; give {' or '.join(map(typed, answers))}")
        self.why, self.answers = why, answers
        self.first_rows: list[list[str]] = []


class Source:
    """An unpacked file. With no file, it holds the options and notes of a Python object."""

    def __init__(self, file: Snapshot | None, options: ReadOptions) -> None:
        self.options, self.partner = options, file and file.partner
        self.notes: list[str] = []
        self.remarks: list[str] = []
        self.guesses: list[str] = []
        self.parsed: dict[Hashable, Any] = {}
        self.data, self.name = unpacked(file.data, file.path) if file else (b"", "")
        self.container = binary_kind(self.data, self.name)  # such as xlsx; None for text

    def note(self, message: str) -> None:
        """Record what was dropped. It becomes a warning once the file is read."""
        if message not in self.notes:
            self.notes.append(message)

    def remark(self, convention: str) -> None:
        """Record a convention that was followed, for the line that says how the input was read."""
        self.remarks.append(convention)

    def guess(self, convention: str) -> None:
        """The same for one that may not fit. Where there is no such line, it becomes a warning."""
        if convention not in self.guesses:
            self.guesses.append(convention)
            self.remark(convention)

    def settle(self, **fields: Any) -> None:
        self.options = replace(self.options, **fields)

    def ask(self, why: str, *answers: Answer) -> None:
        """Stop with a question. --format edges goes on instead, with the plainest reading."""
        if self.options.format != "edges":
            raise Doubt(why, *answers)

    def anew(self, options: ReadOptions) -> "Source":
        """The same content, to be read with other options."""
        other = copy.copy(self)
        other.options, other.notes, other.remarks, other.guesses = options, [], [], []
        return other

    def once(self, key: Hashable, parse: Callable[[], _Found]) -> _Found:
        """What the content parses to, which is kept for the trials of a question."""
        if key not in self.parsed:
            self.parsed[key] = parse()
        return self.parsed[key]

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1]

    @property
    def first_number(self) -> int:
        """The name of the first vertex of a matrix with no labels."""
        return int(self.container == "mat")

    @cached_property
    def text(self) -> str:
        """The content, with \\n for every line end."""
        if self.container:
            raise MalformedError(f"expected text, not a file in the format {self.container}")
        text = as_text(self.data, self.options.encoding, self.guess)
        self.data = b""  # Only one copy of a large file is kept.
        return text

    @cached_property
    def kind(self) -> str | None:
        """The format that the file declares itself to be in. Delimited text declares none."""
        if self.container or self.options.delimiter:
            return self.container
        return text_kind(self.text, self.name)

    @property
    def is_json(self) -> bool:
        return self.kind == "json" or (self.kind is None and self.suffix in (".json", ".hif"))


def tell(message: str, kind: type[Warning] = UserWarning) -> None:
    """Warn the user, unless the caller collects what readers say."""
    if (notes := _collected.get()) is not None:
        notes.append(message)
    else:
        warnings.warn(message, kind, stacklevel=5)


@contextmanager
def collected_notes() -> Iterator[list[str]]:
    """Gather what readers would warn of, for a worker whose warnings nobody sees."""
    notes: list[str] = []
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)


@contextmanager
def no_collecting() -> Iterator[None]:
    """Rows and JSON hold no cycles, and to search them for some again and again is not linear."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def opened(file: Input, options: ReadOptions, has_input_line: bool = False) -> Iterator[Source]:
    """A file, or standard input for ``-``. Errors and warnings get its name."""
    require_encoding(options.encoding)
    file = snapshot(file)
    shown = label(file)
    try:
        if file.fault:
            raise InputError(file.fault)
        source = Source(file, options)
        del file
        with no_collecting():
            yield source
    except InputError as error:
        kind = MalformedError if isinstance(error, Doubt) else type(error)
        raise kind(f"{shown}: {error}") from None
    for note in source.notes:
        tell(f"{shown}: {note}")
    for guess in source.guesses:
        tell(f"{shown}: {guess}", GuessWarning if has_input_line else UserWarning)


def side_file(file: Input, options: object) -> AbstractContextManager[Source]:
    """A file other than INPUT. ``options`` is the parsed command line, or those of INPUT."""
    return opened(file, for_side_file(options))
