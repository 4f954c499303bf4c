"""The readings to offer for a table that no convention explains, likeliest first.

They need only be plausible: each is tried before it is offered.
"""

from functools import cache
from itertools import permutations

import numpy as np

from ..._read_options import Answer, ReadOptions
from ..model import by_value
from ..tables import DECIMAL, INTEGER, WORD, Grid, Table, as_numbers, names_a_group
from .conventions import Roles, implied, of_pins
from .lists import is_listed, list_columns

NO_PINS = ("attribute", "amount", "value", "resistance")  # the roles of headings
_NOUNS = ("noun", "edge", "vertex")
_MOST_COLUMNS = 12  # that are tried in a role
_SAMPLED_PINS = 20_000


def as_answer(table: Table, roles: Roles) -> Answer:
    """What to type."""
    pins = [c for name, c in roles if name in ("source", "target", "pin")]
    if not table.header and pins == list(range(table.width - 1)) and roles[-1][0] == "weight":
        return {"weight_column": "last"}
    return {"columns": ",".join(f"{name}={table.spelled(c)}" for name, c in roles)}


def _is_stamp(column: Grid) -> bool:
    """Whether numbers are all large and close together, as times, years and serial numbers are."""
    numbers = as_numbers(column.filled()).cells
    return bool(len(numbers)) and 1500 < 0.8 * numbers.max() < numbers.min()


def with_weights(table: Table, roles: Roles, options: ReadOptions) -> list[Answer]:
    """The roles with each column of numbers that nothing explains, and without any."""
    complete = implied(table, roles, options)
    given, used = dict(complete), [c for _, c in complete]
    unused = [c for c in table.having(*NO_PINS[1:], "noun", None) if c not in used]
    likely: list[Roles] = []
    unlikely: list[Roles] = []
    for c in () if options.weight_column or "weight" in given else unused[:_MOST_COLUMNS]:
        column, known = table.column(c), table.roles[c] in NO_PINS and table.roles[c]
        serial = c < min(used) and not known and column.kinds == {INTEGER} and not column.repeats
        if serial or not column.is_numeric:
            continue
        alone = len(unused) == 1 or (DECIMAL in column.kinds and "vertex" not in given)
        found = likely if known or (alone and not _is_stamp(column)) else unlikely
        found.append((*roles, ("resistance" if known == "resistance" else "weight", c)))
        if found is likely and "source" in given and table.header:
            unlikely.append((*roles, ("resistance", c)))
    if options.weight_column == "last" and table.header:  # It may have come by convention.
        roles += tuple(pair for pair in complete if pair[0] == "weight")
    return [as_answer(table, found) for found in (*likely[:3], roles, *unlikely[:2])]


def _pin_tables(table: Table, columns: list[int]) -> dict[Roles, bool]:
    """The pairs of columns that may be an edge and its pin, and whether each is much like that."""
    rows, every = table.body.rows(0, _SAMPLED_PINS), columns[:_MOST_COLUMNS]

    @cache
    def pairs(first: int, second: int) -> int:
        left, right = (by_value(rows.columns(c).cells)[1] for c in (first, second))
        return len(np.unique(left * len(rows) + right))

    columns = [c for c in every if DECIMAL not in rows.columns(c).kinds and table.roles[c] != "end"]
    named = [c for c in columns if table.roles[c] not in NO_PINS]
    repeats = {c: table.column(c).repeats and table.roles[c] != "vertex" for c in columns}
    ranked = []
    for e, v in permutations(named if len(named) > 1 else columns, 2):
        edges, shared = rows.columns(e), rows.columns(e).shares_with(rows.columns(v))
        if not repeats[e] or table.roles[v] == "edge" or (shared and WORD in edges.kinds):
            continue
        pins = pairs(e, v)
        sizes = np.unique(edges.cells, return_counts=True)[1]
        solid = bool(np.mean(sizes > 1) >= 0.8)  # Edges of one pin are unusual.
        in_runs = np.count_nonzero(np.diff(edges.cells)) < len(sizes)
        grouping = names_a_group(table.heading(e)) > names_a_group(table.heading(v))
        described = any(pairs(e, c) == len(sizes) for c in every if c != e and pairs(c, c) > 1)
        known = all(table.roles[c] in _NOUNS for c in (e, v))
        rank = (
            pins >= 0.9 * len(rows),
            known,
            grouping,
            len(sizes) > 1,
            solid,
            described,
            in_runs,
            -e - v,
            -e,
        )
        if 2 * pins > len(rows):
            ranked.append(
                (rank, (("edge", e), ("vertex", v)), solid or grouping or known or not shared)
            )
    return {roles: likely for _, roles, likely in sorted(ranked, reverse=True)[:3]}


def _are_of_two_kinds(table: Table, columns: list[int]) -> bool:
    """Whether two columns number different things, which two ends would merge."""
    nouns = {table.heading(c).lower() for c in columns if table.roles[c] in _NOUNS}
    left, right = map(table.column, columns)
    return len(nouns) == 2 and WORD not in left.kinds and left.shares_with(right)


def _mingle(table: Table, columns: list[int]) -> bool:
    """Whether each column of words shares some with the others, as columns of pins do."""
    others = (table.body.columns(*set(columns) - {c}) for c in columns)
    return all(
        WORD in rest.kinds and table.column(c).shares_with(rest)
        for c, rest in zip(columns, others, strict=True)
    )


def column_rivals(
    table: Table, columns: list[int], odd: list[int], options: ReadOptions
) -> list[Answer]:
    """For rows of one width. With no odd column there are none, unless a header suggests them."""
    alike, first = [c for c in columns if c not in odd], table.column(columns[0])
    described = table.is_described
    found: list[Roles] = [(("members", c),) for c in list_columns(table)]
    if table.width == 2 and not table.header and is_listed(table.body.sample, tuples=False):
        found.append((("tail", 0), ("head", 1)))
    pin_tables = _pin_tables(table, columns) if described or (odd and len(alike) < 2) else {}
    unsure = described and len(alike) > 2 and not _mingle(table, alike)
    if not (found or odd or pin_tables or unsure):
        return []
    found += [roles for roles, likely in pin_tables.items() if likely]
    labelled = len(columns) > 2 and not first.repeats
    labels = [as_answer(table, (("edge", columns[0]),))] * labelled
    pair = (alike if len(alike) > 1 else columns)[:2]
    of_records = (
        len(columns) > 3
        and any(pin_tables.values())
        and not table.column(pair[0]).shares_with(table.column(pair[-1]))
    )
    if len(pair) == 2 and not any(_are_of_two_kinds(table, two) for two in (pair, columns[:2])):
        if (unsure or (len(alike) < 2 and (described or len(columns) > 2))) and not of_records:
            found.append(of_pins(pair))
        if len(alike) > 1 and (described or odd) and not (unsure and of_records):
            found.append(of_pins(alike))
    found += [roles for roles, likely in pin_tables.items() if not likely]
    answers = [answer for roles in found for answer in with_weights(table, roles, options)]
    if odd == columns[:1] or (unsure and table.roles[columns[0]] == "noun"):
        return labels + answers
    return answers + labels * (columns[0] in odd)


def end_rivals(table: Table, columns: list[int], odd: list[int]) -> list[Answer]:
    """For rows of any width: a label or a weight comes first, or a weight comes last."""
    first, last = table.column(columns[0]), {"weight_column": "last"} if columns[-1] in odd else {}
    if columns[0] not in odd:
        return [last] * bool(last)
    label = as_answer(table, (("edge", columns[0]),))
    owners = {text[:-1] for text in first.sample.texts() if text.endswith(":")}
    if not owners.isdisjoint(table.body.sample.texts()):  # Each label is a vertex too.
        return [{"format": "adjlist"}, label]
    labelled = [] if first.repeats else [{**label, **last}, label]
    return [*labelled, last or {"weight_column": "first"}]
