"""What the cells show of the columns that have no role yet. Questions and offers both go by it."""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from ..model import by_value
from ..tables import DECIMAL, WORD, Table, numbered_columns
from .likeness import MOST_COLUMNS
from .lists import listing

_MOST_PAIRED = 12  # columns
_SAMPLED_PINS = 20_000


class PinTable(NamedTuple):
    """Two columns as an edge and its pin, with the signs for that, the weightiest first."""

    several: bool  # There is more than one edge.
    solid: bool  # Hardly an edge has one pin, or the same pin twice.
    joined: bool  # The edges share vertices.
    in_runs: bool  # The rows of an edge stand together.
    annotated: bool  # Another column is constant within each edge.
    order: tuple[int, ...]  # The edge is far to the left, and the vertices are many.
    edge: int
    vertex: int


@dataclass
class Survey:
    table: Table
    columns: list[int]

    @cached_property
    def described(self) -> bool:
        """Whether the headings say more than x,y,z or V1,V2,V3 do of columns that are alike."""
        told = list(map(self.table.heading, self.columns))
        numbered = len(numbered_columns(told)) == len(told)
        of_pins = {self.table.roles[c] for c in self.columns} <= {"end", "vertex"}
        return self.table.is_headed and not (numbered or of_pins) and max(map(len, told)) > 1

    @cached_property
    def lists(self) -> dict[int, int]:
        """The columns that may hold lists, and how much each is like that."""
        found = {c: listing(self.table.column(c)) for c in self.columns[:MOST_COLUMNS]}
        return {c: likeness for c, likeness in found.items() if likeness}

    @cached_property
    def keyed(self) -> bool:
        """Whether the first column could label the rows."""
        return not self.table.column(self.columns[0]).repeats

    @cached_property
    def mingling(self) -> list[int]:
        """The columns of words that share some with another, as columns of pins do."""
        cells = {c: self.table.column(c) for c in self.columns[:MOST_COLUMNS]}
        pairs = combinations((c for c in cells if WORD in cells[c].kinds), 2)
        return sorted({c for a, b in pairs if cells[a].shares_with(cells[b]) for c in (a, b)})

    @cached_property
    def ends(self) -> list[int]:
        """The two columns that share the most names."""
        names = {c: set(self.table.column(c).sample.distinct) for c in self.columns[:_MOST_PAIRED]}
        pairs = map(list, combinations(names, 2))
        return max(pairs, key=lambda two: len(names[two[0]] & names[two[1]]), default=[])

    @cached_property
    def pin_tables(self) -> list[PinTable]:
        """The likeliest three."""
        rows = self.table.body.rows(0, _SAMPLED_PINS)
        every = range(min(self.table.width, _MOST_PAIRED))

        @cache
        def pairs(first: int, second: int) -> int:
            left, right = (by_value(rows.columns(c).cells)[1] for c in (first, second))
            return len(np.unique(left * len(rows) + right))

        found = []
        names = [c for c in self.columns if c in every and DECIMAL not in rows.columns(c).kinds]
        for e, v in permutations(names, 2):
            edges, vertices = rows.columns(e), rows.columns(v)
            alike = WORD in edges.kinds and edges.shares_with(vertices)
            if alike or not edges.repeats or 2 * pairs(e, v) <= len(rows):
                continue
            sizes = np.unique(edges.cells, return_counts=True)[1]
            solid = bool(np.mean(sizes > 1) >= 0.8) and pairs(e, v) >= 0.9 * len(rows)
            annotated = any(pairs(e, c) == len(sizes) for c in every if c != e and pairs(c, c) > 1)
            in_runs = bool(np.count_nonzero(np.diff(edges.cells)) < len(sizes))
            signs = len(sizes) > 1, solid, vertices.repeats, in_runs, solid and annotated
            found.append(PinTable(*signs, (-e, pairs(v, v), -v), e, v))
        return sorted(found, reverse=True)[:3]
