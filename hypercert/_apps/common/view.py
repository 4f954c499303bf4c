"""What a user asked to see of a result, and the columns and lines that show it."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, InputError, Vector
from certify.internal import Json, Positions, brief

from ..._io import as_cell, find_vertex, lookup, name_texts
from ..._proofs import (
    UNSTORED,
    Column,
    Rule,
    Stored,
    short_text,
    stored_number,
    vector_words,
    vertices_words,
)
from ..._show import Scene
from .intervals import Intervals
from .rounding import as_texts, rough_text

_WORST_FIRST = ("fault", "error", "loose")
_GROUPS_NAMED, _MEMBERS_NAMED = 5, 3


@dataclass(frozen=True)
class View:
    """What the user asked to see of a result."""

    exact: bool = False  # a column of fractions
    top: int | None = None  # only so many rows, highest first
    names: Mapping[int | str, str] | None = None  # to show in place of the vertices' own
    # Otherwise those names are a stranger's, and a line of text gives the vertex itself as well.
    trusted: bool = field(default=False, metadata=UNSTORED)

    def __post_init__(self) -> None:
        if self.top is not None and self.top < 1:
            raise InputError(f"--top: expected a whole number of at least 1, not {self.top}")

    def rows_of(self, intervals: Intervals) -> Positions:
        return np.arange(len(intervals)) if self.top is None else intervals.order[: self.top]

    def name_columns(self, every_name: Sequence[Hashable], rows: Positions) -> dict[str, Column]:
        """``name``, and beside names from a file the ``vertex`` that each stands for."""
        spellings = name_texts(every_name)
        own = [spellings[v] for v in rows.tolist()]
        if self.names is None:
            return {"name": own}
        shown = (self._other_name(every_name[v]) for v in rows.tolist())
        names = [as_cell(name) if name else text for name, text in zip(shown, own, strict=True)]
        return {"name": names, "vertex": own}

    def value_columns(self, intervals: Intervals) -> dict[str, Column]:
        texts = as_texts(intervals)
        columns: dict[str, Column] = {
            "value": [value for value, _ in texts],
            "error": [error for _, error in texts],
        }
        if self.exact:
            pairs = zip(intervals.values, intervals.bars, strict=True)
            columns["exact"] = [None if bar else str(mpq(x, intervals.over)) for x, bar in pairs]
        return columns

    def vertex(self, graph: Hypergraph, text: str) -> Hashable:
        """The vertex that was typed, by its own name or else by one from the file."""
        if self.names is not None and lookup(graph, text) is None:
            found = [vertex for vertex, name in self.names.items() if name == text]
            if len(found) > 1:
                raise InputError(f"{brief(text)} names the vertices {brief(found)}: give a number")
            if found:
                return found[0]
        return graph.names[find_vertex(graph, text)]

    def pictured(self, scene: Scene) -> Scene:
        if self.names is None:
            return scene
        own = scene.graph.names if scene.names is None else scene.names
        return replace(scene, names=[self._other_name(name) or name for name in own])

    def spoken(self, name: Hashable) -> str:
        """A vertex in a line of the summary."""
        if not (other := self._other_name(name)):
            return short_text(name)
        return short_text(other) if self.trusted else f"{short_text(name)} ({short_text(other)!r})"

    def listed(self, graph: Hypergraph, vertices: Sequence[int]) -> str:
        """Some vertices in the words of a question."""
        return vertices_words(graph, vertices, self.spoken)

    def valued(self, graph: Hypergraph, values: Vector) -> str:
        """A vector in the words of a question."""
        return vector_words(graph, values, self.spoken)

    def _other_name(self, name: Hashable) -> str | None:
        return self.names.get(name) if self.names and isinstance(name, int | str) else None


def around(value: str, interval: Callable[[int], tuple[mpq, mpq] | None]) -> dict[str, Rule]:
    """The rules for a column of values and its ``error``: they must cover the proved interval."""

    def covers(_: Json, row: int, stored: Stored) -> bool:
        cells = stored.columns[value][row], stored.columns["error"][row]
        if (proved := interval(row)) is None:
            return cells == (None, None)
        (shown, error), (centre, bar) = map(stored_number, cells), proved
        return shown is not None and error is not None and abs(shown - centre) + bar <= error

    return {value: covers, "error": covers}


def worst_status(statuses: Iterable[str]) -> str:
    present = set(statuses)
    return next((status for status in _WORST_FIRST if status in present), "certified")


def headed(heading: str, lines: Iterable[str]) -> list[str]:
    """Lines of a summary under one heading."""
    return [f"{'' if i else heading:<10}{line}" for i, line in enumerate(lines)]


def highest_lines(intervals: Intervals, names: Sequence[Hashable], view: View) -> list[str]:
    """The first few groups. Each is proved above the next, and its members may tie."""
    ends = np.flatnonzero(intervals.apart)[:_GROUPS_NAMED] + 1
    values, members = [], []
    for group in np.split(intervals.order, ends)[:-1]:
        extremes = (rough_text(mpq(intervals.values[v], intervals.over)) for v in group[[0, -1]])
        values.append(" to ".join(dict.fromkeys(extremes)))
        named = ", ".join(view.spoken(names[v]) for v in group[:_MEMBERS_NAMED].tolist())
        more = ", ..." * (len(group) > _MEMBERS_NAMED)
        members.append(named if len(group) == 1 else f"a group of {len(group):,}: {named}{more}")
    width = max(map(len, values), default=0)
    return headed("highest", (f"{a:<{width}} at {b}" for a, b in zip(values, members, strict=True)))
