"""A result as a command shows it: a table, and a summary for people and for programs."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, InputError
from certify.internal import Positions, brief

from ..._io import as_cell, find_vertex, lookup, name_texts
from ..._show import Scene, printable
from .intervals import Intervals
from .rounding import as_texts, rough_text

Column = Sequence[str | int | None]

_WORST_FIRST = ("fault", "error", "loose")
_GROUPS_NAMED, _MEMBERS_NAMED, _LONGEST_NAME = 5, 3, 40


@dataclass(frozen=True)
class Report:
    """The text of every cell is already safe for a spreadsheet."""

    status: str
    columns: Mapping[str, Column]
    facts: Mapping[str, object]  # for --json
    lines: Sequence[str]  # for a person
    notes: Sequence[str] = ()  # why the answer may be of less use than it seems
    errors: Sequence[str] = ()  # of the cases that failed
    row_errors: Mapping[int, str] = field(default_factory=dict)  # the same by row, for --json
    scene: Scene | None = None  # for --plot

    def cells(self) -> Iterable[Sequence[str]]:
        """The header, and then the rows, as text."""
        texts = (["" if c is None else str(c) for c in column] for column in self.columns.values())
        return [list(self.columns), *zip(*texts, strict=True)]

    def rows(self) -> list[dict[str, str | int | None]]:
        by_row = zip(*self.columns.values(), strict=True)
        rows = [dict(zip(self.columns, cells, strict=True)) for cells in by_row]
        for i, message in self.row_errors.items():
            rows[i]["error"] = message
        return rows


@dataclass(frozen=True)
class View:
    """What the user asked to see of a result."""

    exact: bool = False  # a column of fractions
    top: int | None = None  # only so many rows, highest first
    names: Mapping[Hashable, str] | None = None  # to show in place of the vertices' own

    def rows_of(self, intervals: Intervals) -> Positions:
        return np.arange(len(intervals)) if self.top is None else intervals.order[: self.top]

    def name_columns(self, every_name: Sequence[Hashable], rows: Positions) -> dict[str, Column]:
        """``name``, and beside names from a file the ``vertex`` that each stands for."""
        spellings = name_texts(every_name)
        own = [spellings[v] for v in rows.tolist()]
        if self.names is None:
            return {"name": own}
        shown = (self.names.get(every_name[v]) for v in rows.tolist())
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
        return replace(scene, names=[self.names.get(name) or name for name in own])

    def spoken(self, name: Hashable) -> str:
        """A vertex in a line of the summary."""
        return short_text((self.names or {}).get(name) or name)


def short_text(name: Hashable) -> str:
    return printable(str(name), _LONGEST_NAME)


def worst_status(statuses: Iterable[str]) -> str:
    present = set(statuses)
    return next((status for status in _WORST_FIRST if status in present), "certified")


def summary(status: str, lines: Iterable[str], notes: Iterable[str] = ()) -> list[str]:
    shown = "error" if status == "fault" else status
    return [f"status    {shown}", *lines, *(f"warning   {note}" for note in notes)]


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
