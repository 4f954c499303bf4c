"""Vertex names: how they are ordered, spelled in our tables, and found again from text."""

import difflib
import json
import re
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import count, islice, takewhile
from typing import TypeGuard, TypeVar, cast
from weakref import WeakKeyDictionary

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from .given import Note

_Name = TypeVar("_Name", bound=Hashable)

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_NUMBER = re.compile(r"[+-](?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][+-]?[0-9]+|/[0-9]+)?|-inf")
_FLOAT_SPELLING = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,20})?([eE]\+[01][0-9])?")
_MOST_COMPARED, _MOST_SCORED = 100_000, 5_000  # A file may name many unknown vertices.
_spellings: "WeakKeyDictionary[Hypergraph, dict[str, int]]" = WeakKeyDictionary()


def is_integer(name: object) -> TypeGuard[int]:
    return isinstance(name, int | np.integer) and not isinstance(name, bool)


def _compact(ids: Sequence[int]) -> Sequence[int]:
    consecutive = len(ids) and ids[-1] - ids[0] + 1 == len(ids)
    return range(ids[0], ids[-1] + 1) if consecutive else ids


def by_value(ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct integers in order of value, and the position of each id among them."""
    if not len(ids) or ids.max() - (least := ids.min()) >= 4 * len(ids):
        return np.unique(ids, return_inverse=True)
    shifted = ids - least  # A table beats a sort.
    used = np.zeros(shifted.max() + 1, dtype=bool)
    used[shifted] = True
    return np.flatnonzero(used) + least, (np.cumsum(used) - 1)[shifted]


def by_appearance(ids: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The same in order of first appearance."""
    distinct, positions = by_value(ids)
    first = np.full(len(distinct), len(ids))
    np.minimum.at(first, positions, np.arange(len(ids)))
    order = np.argsort(first)
    return distinct[order], np.argsort(order)[positions]


def number_integers(ids: np.ndarray) -> tuple[Sequence[int], np.ndarray]:
    """The names that integer ids give, in order of value, and the position of each id."""
    names, pins = by_value(ids)
    return _compact(names.tolist()), pins


def number_as_they_come(ids: Sequence[_Name]) -> tuple[list[_Name], np.ndarray]:
    """The distinct ids in order of first appearance, and the position of each id among them."""
    position: dict[_Name, int] = defaultdict(count().__next__)
    numbers = np.fromiter(map(position.__getitem__, ids), np.int64, len(ids))
    return list(position), numbers


def number_names(
    ids: Sequence[Hashable], declared: Sequence[Hashable] = ()
) -> tuple[Sequence[Hashable], np.ndarray]:
    """The same with those declared first, and then the rest by value if they are integers."""
    names, pins = number_as_they_come([*declared, *ids])
    first = int(pins[: len(declared)].max(initial=-1)) + 1
    pins = pins[len(declared) :]
    if not all(map(is_integer, names[first:])):
        return names, pins
    values = cast(list[int], names)
    order = [*range(first), *sorted(range(first, len(names)), key=values.__getitem__)]
    rest = [int(values[v]) for v in order[first:]]
    return [*names[:first], *rest] if first else _compact(rest), np.argsort(order)[pins]


def whole_number(text: str) -> int | None:
    """The integer in ``3``, or in ``3.0`` and ``3.00e+00``, as a column of floats is saved."""
    if PLAIN_INTEGER.fullmatch(whole := text.removesuffix(",0")):  # 3,0 has a decimal comma.
        return int(whole)
    if not _FLOAT_SPELLING.fullmatch(text) or not (value := float(text)).is_integer():
        return None
    short = len(text.partition("e")[0].rstrip("0")) < 16  # Then no other decimal has that float.
    return int(value) if abs(value) < 2**53 and (short or Decimal(text) == int(value)) else None


def names_in(texts: list[str]) -> list[int] | list[str]:
    """The names that a file's ids stand for: integers if all are whole, and else as typed."""
    wholes = list(takewhile(is_integer, map(whole_number, texts)))
    return cast(list[int], wholes) if len(wholes) == len(texts) else texts


def note_lookalikes(names: Iterable[Hashable], plural: str, note: Note) -> None:
    """Warn of two names that differ only in letter case, or in how Unicode spells them."""
    spellings: dict[str, str] = {}
    for name in names:
        if isinstance(name, str) and (len(name) > 1 or plural != "vertices"):
            folded = name.lower() if name.isascii() else _composed(name).casefold()
            if (other := spellings.setdefault(folded, name)) != name:
                both = " and ".join(ascii(text)[:60] for text in sorted((other, name)))
                note(f"{both} look alike, yet are two {plural}")
                return


def misleading_order(names: Sequence[Hashable]) -> bool:
    """Whether the names are numbers, yet the i-th vertex need not be the one numbered i."""
    if isinstance(names, range) or not all(
        name.isdecimal() and len(name) < 100
        if isinstance(name, str)
        else type(name) is int or is_integer(name)
        for name in names
    ):
        return False
    ids = cast(Sequence[int | str], names)
    return any(int(name) != int(ids[0]) + v for v, name in enumerate(ids))


def as_cell(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, and that trimming will not change."""
    if text != text.strip() or not text.isprintable():
        return "'" + json.dumps(text, ensure_ascii=not text.strip().isprintable())
    if text.startswith(("=", "+", "-", "@", "'", "#", "%")) and not _NUMBER.fullmatch(text):
        return "'" + text
    return text


def name_texts(names: Sequence[Hashable]) -> list[str]:
    """Each name as a cell of a table that ``find_vertex`` takes back to the same vertex."""
    if isinstance(names, range) or set(map(type, names)) == {int}:
        return list(map(str, names))
    taken = {str(name) for name in names if not isinstance(name, str)}
    return [
        "'" + json.dumps(name)
        if isinstance(name, str) and (not name or name in taken)
        else as_cell(str(name))
        for name in names
    ]


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip().replace("\xa0", " "))


def _spelling_table(graph: Hypergraph) -> dict[str, int]:
    if graph not in _spellings:
        table: dict[str, int] = {}
        for v, name in enumerate(graph.names):  # -1 marks a text that fits two names.
            text = _composed(str(name))
            table[text] = -1 if text in table else v
        twins = [text for text, v in table.items() if v < 0]
        table |= {name: v for v, name in enumerate(graph.names) if isinstance(name, str)}
        table |= {text: v for v, text in enumerate(name_texts(graph.names))}
        for text in [text for text in twins if PLAIN_INTEGER.fullmatch(text)][:1]:
            warnings.warn(
                f"a number and a text are both vertices: {text} means the number, "
                f'and \'"{text}" means the text',
                stacklevel=2,
            )
        _spellings[graph] = table
    return _spellings[graph]


def lookup(graph: Hypergraph, text: str) -> int | None:
    """The position of the vertex that text names, if there is one."""
    if isinstance(graph.names, range):
        whole = whole_number(text)
        return graph.names.index(whole) if whole is not None and whole in graph.names else None
    table = _spelling_table(graph)
    v = table.get(text, table.get(_composed(text), -1))
    if v < 0 and (whole := whole_number(text)) is not None:
        v = table.get(str(whole), -1)
        return v if v >= 0 and is_integer(graph.names[v]) else None
    return v if v >= 0 else None


def _near_miss(names: Sequence[Hashable], text: str) -> Hashable | None:
    """The name that the text most likely was meant for. One number is no hint at another."""
    if isinstance(names, range):
        return int(text) if text.isdecimal() and int(text) in names else None
    folded = _composed(text).casefold()
    spelled = {str(name).casefold(): name for name in names[:_MOST_COMPARED]}
    if folded in spelled or text.isdecimal():
        return spelled.get(folded, spelled.get(folded.lstrip("0")))
    alike = [known for known in spelled if known[:1] == folded[:1] or known[-1:] == folded[-1:]]
    close = difflib.get_close_matches(folded, alike[:_MOST_SCORED], 1, 0.65)
    close = close or [known for known in spelled if len(folded) > 2 and folded in known]
    return spelled[close[0]] if close else None


def is_mistyped(graph: Hypergraph, text: str) -> bool:
    """Whether text is a slip for some vertex. ``Station`` is none for ``Station A``."""
    near = _near_miss(graph.names, text[:100])
    return near is not None and text.casefold() not in str(near).casefold()[:-1]


def unknown_vertex(graph: Hypergraph, name: object) -> str:
    """The message for a name that no vertex has, with the names that there are."""
    names = graph.names
    if not names:
        known = "there are no vertices"
    elif isinstance(names, range):
        known = f"the vertices are {names[0]} to {names[-1]}"
    else:
        known = "the vertices are " + first_few(map(brief, names), 3)
    near = _near_miss(names, str(name)[:100])
    hint = "" if near is None else f"; did you mean {brief(near)}?"
    return f"no vertex is called {brief(name)} ({known}){hint}"


def find_vertex(graph: Hypergraph, text: str) -> int:
    """The position of a vertex, from its name as typed on a command line or in a file."""
    if (v := lookup(graph, text)) is None:
        raise MalformedError(unknown_vertex(graph, text))
    return v


def counted(count: int | np.integer, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def first_few(texts: Iterable[str], most: int) -> str:
    """Such as ``a, b, ...``."""
    first = list(islice(texts, most + 1))
    return ", ".join(first if len(first) <= most else [*first[:most], "..."])
