"""The readings to offer for a table that no convention explains, likeliest first.

Only the cells rank them, never a heading. They need only be plausible: each is tried first.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, permutations
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._read_options import Answer
from ..model import by_value
from ..tables import DECIMAL, INTEGER, WORD, Grid, Table, numbered_columns
from .likeness import repeated_pins
from .lists import BRACKETED, PARTED, listing

Roles: TypeAlias = tuple[tuple[str, int], ...]  # Each role, with its column.
_MOST_COLUMNS = 12  # that are tried in a role
_SAMPLED_PINS = 20_000


def of_pins(columns: Sequence[int]) -> Roles:
    names = ["source", "target"] if len(columns) == 2 else ["pin"] * len(columns)
    return tuple(zip(names, columns, strict=True))


def as_answer(table: Table, roles: Roles) -> Answer:
    """What to type. With no header, a label or a weight beside the pins has a short form."""
    every = range(0 if table.header else table.width)
    if every and roles == (*of_pins(every[:-1]), ("weight", every[-1])):
        return {"weight_column": "last"}
    if every and roles == of_pins(every[1:]) and not table.column(0).repeats:
        roles = (("edge", 0),)
    return {"columns": ",".join(f"{name}={table.spelled(c)}" for name, c in roles)}


def is_stamp(column: Grid) -> bool:
    """Whether numbers are all years, or all very large and close together, as times are."""
    wholes = [text.partition(".")[0] for text in column.spread.filled().texts()]
    if not all(text.isdecimal() and len(text) < 20 for text in wholes):
        return False
    low, high = min(map(int, wholes), default=0), max(map(int, wholes), default=0)
    return 1800 < low <= high < 2100 or 10**7 < high < 2 * low


def _is_serial(column: Grid) -> bool:
    return column.kinds == {INTEGER} and not column.repeats


def with_weights(table: Table, roles: Roles, spare: list[int]) -> list[Answer]:
    """The roles with each spare column of numbers as the weight, and with none."""
    used = [c for _, c in roles]
    spare = [c for c in spare if c not in used and table.column(c).is_numeric]
    numbers = [c for c in spare if c > min(used) or not _is_serial(table.column(c))]
    amounts = [c for c in numbers if not is_stamp(table.column(c))]
    likely: list[Roles] = []
    unlikely: list[Roles] = []
    for c in numbers:
        column = table.column(c)
        alone = amounts == [c] and c > min(used)
        found = likely if alone or (c in amounts and DECIMAL in column.kinds) else unlikely
        found.append((*roles, ("resistance" if table.roles[c] == "resistance" else "weight", c)))
        if found is likely and "source" in dict(roles) and table.header:
            unlikely.append((*roles, ("resistance", c)))
    return [as_answer(table, found) for found in (*likely[:3], roles, *unlikely[:2])]


class PinTable(NamedTuple):
    """Two columns as an edge and its pin, with the signs for that, the weightiest first."""

    several: bool  # There is more than one edge.
    solid: bool  # Hardly an edge has one pin, or the same pin twice.
    joined: bool  # The edges share vertices.
    in_runs: bool  # The rows of an edge stand together.
    described: bool  # Another column is constant within each edge.
    order: tuple[int, ...]  # The edge is far to the left, and the vertices are many.
    roles: Roles


def pin_tables(table: Table, columns: list[int]) -> list[PinTable]:
    """The likeliest three."""
    rows, every = table.body.rows(0, _SAMPLED_PINS), range(min(table.width, _MOST_COLUMNS))

    @cache
    def pairs(first: int, second: int) -> int:
        left, right = (by_value(rows.columns(c).cells)[1] for c in (first, second))
        return len(np.unique(left * len(rows) + right))

    ranked = []
    names = [c for c in columns if c in every and DECIMAL not in rows.columns(c).kinds]
    for e, v in permutations(names, 2):
        edges, vertices = rows.columns(e), rows.columns(v)
        alike = WORD in edges.kinds and edges.shares_with(vertices)
        if alike or pairs(e, e) == len(rows) or 2 * pairs(e, v) <= len(rows):
            continue
        sizes = np.unique(edges.cells, return_counts=True)[1]
        solid = bool(np.mean(sizes > 1) >= 0.8) and pairs(e, v) >= 0.9 * len(rows)
        described = any(pairs(e, c) == len(sizes) for c in every if c != e and pairs(c, c) > 1)
        in_runs = bool(np.count_nonzero(np.diff(edges.cells)) < len(sizes))
        signs = len(sizes) > 1, solid, vertices.repeats, in_runs, solid and described
        ranked.append(PinTable(*signs, (-e, pairs(v, v), -v), (("edge", e), ("vertex", v))))
    return sorted(ranked, reverse=True)[:3]


def mingling(table: Table, columns: list[int]) -> list[int]:
    """The columns of words that share some with another, as columns of pins do."""
    words = {c: table.column(c) for c in columns[:_MOST_COLUMNS] if WORD in table.column(c).kinds}
    sharing = (two for two in combinations(words, 2) if words[two[0]].shares_with(words[two[1]]))
    return sorted({c for two in sharing for c in two})


def is_described(table: Table, columns: list[int]) -> bool:
    """Whether the headings say more than x,y,z or V1,V2,V3 do, of columns that may be alike."""
    told = list(map(table.heading, columns))
    numbered = len(numbered_columns(told)) == len(told)
    of_pins = {table.roles[c] for c in columns} <= {"end", "vertex"}
    return table.is_headed and not (numbered or of_pins) and max(map(len, told)) > 1


def _ends(table: Table, columns: list[int]) -> list[int]:
    """The two columns that share the most names."""
    names = {c: set(table.column(c).sample.distinct) for c in columns[:_MOST_COLUMNS]}
    pairs = map(list, combinations(names, 2))
    return max(pairs, key=lambda two: len(names[two[0]] & names[two[1]]), default=[])


def by_columns(table: Table, columns: list[int], alike: list[int]) -> list[Roles]:
    """For rows of one width, of which the columns ``alike`` may hold the pins."""
    lists = {c: listing(table.column(c)) for c in columns[:_MOST_COLUMNS]}
    ranks: dict[Roles, int] = {}
    for c in (c for c in lists if lists[c] > PARTED * table.column(columns[0]).repeats):
        ranks[(("members", c),)] = 3 if lists[c] == PARTED else 1
    if list(lists.values()) == [BRACKETED] * 2:
        ranks[("tail", 0), ("head", 1)] = 0
    alike = alike if len(alike) > 1 else []
    ends, described = _ends(table, alike or columns), is_described(table, columns)
    shared = alike and table.column(ends[0]).shares_with(table.column(ends[1]))
    merged = False
    for found in pin_tables(table, columns):
        pair = sorted(c for _, c in found.roles)
        likely = found.described or (found.solid and pair in (ends, columns[:2]))
        ranks[found.roles] = 2 if likely or not shared else 5
        # Two columns that number different things have the same number in a row, now and then.
        merged |= likely and pair == ends and repeated_pins(table.body.columns(*ends)) > 0
    words = mingling(table, alike or columns)
    groups = [words] if words else [ends, alike]
    if not described:  # The last of three numbers may be a weight.
        groups = [alike or ends] + [alike[:2]] * (len(alike) == 3 and not words)
    for pins in groups if not (merged and described) else ():
        if 1 < len(pins) < table.width + bool(table.header):  # All of them are --format edges.
            ranks[of_pins(pins)] = (
                0 if words or (alike and not described and columns != ends) else 4
            )
    return sorted(ranks, key=ranks.__getitem__)


def by_sides(table: Table, first: int, odd: list[int]) -> list[Answer]:
    """For ragged rows: a label or a weight comes first, or a weight comes last."""
    last: Answer = {"weight_column": "last"} if -1 in odd else {}
    if 0 not in odd:
        return [last] * bool(last)
    label = as_answer(table, (("edge", first),))
    labelled = [] if table.column(first).repeats else [{**label, **last}, label]
    return [*labelled, last or {"weight_column": "first"}]
