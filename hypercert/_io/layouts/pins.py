"""A row for each pin: ``edge,vertex[,weight]``, as a database or a data frame holds edges."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from certify import MalformedError, Vector
from certify.internal import brief

from ..._read_options import ReadOptions
from ..model import (
    BOTH,
    HEAD,
    TAIL,
    Draft,
    by_appearance,
    by_edge,
    counted,
    require_whole_directions,
    taken,
)
from ..sources import Source
from ..tables import (
    EMPTY,
    WORD,
    Grid,
    Listed,
    Table,
    names_many,
    numbered_columns,
    pin_table_columns,
)
from .list_cells import is_listed
from .plans import OFFERED, SURE, Plan, with_weights
from .rows import note_totals, vertices_of

_SIDES = {"tail": TAIL, "head": HEAD, "": BOTH, "both": BOTH, "undirected": BOTH}
_SEVERAL = re.compile(r"[\s,;|]")


def _agrees_by_edge(table: Table, plan: Plan) -> bool:
    if (weight := plan.column("weight")) is None:
        return True
    pairs = table.body.sample.columns(*plan.columns("edge"), weight).cells.reshape(-1, 2)
    pairs = pairs[pairs[:, 1] != EMPTY]
    return len(np.unique(pairs, axis=0)) == len(np.unique(pairs[:, 0]))


def _stated(table: Table, options: ReadOptions) -> Plan:
    """--format incidence, where no header names the columns: they come in order."""
    columns = [c for c in range(max(table.width, 2)) if c not in table.index_columns()]
    order = ["vertex", "edge"] if options.transpose else ["edge", "vertex"]
    if len(columns) > 2 or options.weight_column in ("first", "last"):
        order.insert(0 if options.weight_column == "first" else 2, "weight")
    if len(columns) != len(order):
        raise MalformedError(f"expected the columns {','.join(order)}; --columns names others")
    roles = tuple(zip(order, columns, strict=True))
    return Plan(
        "pins",
        tuple(r for r in roles if r[0] != "weight" or options.weight_column != "none"),
        standing=SURE,
    )


def _is_unnamed(table: Table) -> bool:
    """Whether the header, if there is one, only numbers the columns."""
    return all(heading.isdecimal() or not heading for heading in table.headings)


def _possible_columns(table: Table) -> list[int]:
    """Two columns that may be an edge and its pin, since their headings or cells differ in kind."""
    if _is_unnamed(table):
        columns = list(range(len(table.index_columns()), table.width))
        return columns[:2] if len(columns) == 3 and table.body.is_rectangular else []
    known = table.having("edge", "vertex", "noun")
    columns = sorted(known + table.having(None))
    if len(columns) == 1:  # Such as id,author or title,actor.
        columns = sorted(columns + table.having("name", "attribute")[:1])
    if len(known) > 1:
        columns = known
    elif len(columns) > 3 and not known and table.body.is_numeric:
        return []
    columns = columns[:2]
    if len(columns) < 2 or set(columns) <= set(numbered_columns(table.headings)):
        return []
    if not table.is_headed or all(len(table.headings[c]) == 1 for c in columns):
        return []
    left, right = map(table.column, columns)
    return [] if WORD in left.kinds and left.shares_with(right) else columns


def _may_hold_several(table: Table, edge: int, vertex: int) -> bool:
    """Whether, under ``edge,members``, a row may hold all the pins of its edge."""
    vertices, plural = table.column(vertex).sample, names_many(table.heading(vertex))
    if vertices.words.typed and not plural:  # In a frame, a tuple or a text is a name.
        return any(isinstance(cell, Listed) for cell in vertices.values())
    listed = is_listed(vertices, tuples=False)
    several = listed or not table.is_headed or any(map(_SEVERAL.search, vertices.texts()))
    return (listed and plural) or (several and not table.column(edge).repeats)


def pin_plans(table: Table, options: ReadOptions) -> list[Plan]:
    if named := pin_table_columns(table.headings):
        if options.transpose or options.weight_column in ("first", "last"):
            raise MalformedError("its header names the columns, so no option may move them")
        if options.weight_column == "none":
            named.pop("weight", None)
        doubtful = not options.format and _may_hold_several(table, named["edge"], named["vertex"])
        return [Plan("pins", tuple(named.items()), standing=OFFERED if doubtful else SURE)]
    if options.format == "incidence":
        return [_stated(table, options)]
    plans, columns = [], _possible_columns(table)
    for e, v in (columns, columns[::-1]) if columns else ():
        if not table.column(e).repeats or table.roles[e] == "vertex" or table.roles[v] == "edge":
            continue
        plan = Plan("pins", (("edge", e), ("vertex", v)))
        fitting = [p for p in with_weights(table, plan, options) if _agrees_by_edge(table, p)]
        if _is_unnamed(table):  # Only as one more answer to a question about the weights.
            plans += [replace(p, standing=OFFERED) for p in fitting if p.columns("weight")]
        else:
            plans += fitting or [replace(plan, options={"weight_column": "none"})]
    return plans


def _edge_weights(
    source: Source, column: Grid, ids: Sequence[Hashable], edge: np.ndarray
) -> Vector:
    """The weight of each edge, on which the rows that give one must agree."""
    given = column.cells != EMPTY
    column, edge = column.only_rows(given), edge[given]
    values = column.numbers(source)
    weighted, first = np.unique(edge, return_index=True)
    if len(weighted) < len(ids):
        missing = np.setdiff1d(np.arange(len(ids)), weighted)[0]
        raise MalformedError(f"no row gives a weight for the edge {brief(ids[missing])}")
    weights = taken(values, first)
    for i in np.flatnonzero(weights.numerators[edge] != values.numerators):
        raise MalformedError(
            f"{column.place(i)}: the edge {brief(ids[edge[i]])} had another weight before, and "
            "weights of single pins have no meaning in this problem; "
            "--weight-column none drops the column"
        )
    return weights


def _sides(column: Grid, edge: np.ndarray) -> np.ndarray | None:
    if not len(column.distinct):
        return None
    sides = np.full(len(column), BOTH, np.uint8)
    for cell, text in zip(column.distinct, column.texts(column.distinct), strict=True):
        if text.lower() not in _SIDES:
            raise MalformedError(
                f"{column.place(np.argmax(column.cells == cell))}: the direction {brief(text)} is "
                "neither tail nor head; --undirected drops the column"
            )
        sides[column.cells == cell] = _SIDES[text.lower()]
    require_whole_directions(edge, sides, column.cells == EMPTY, column.place)
    return sides


def _complete_rows(source: Source, table: Table, plan: Plan) -> Grid:
    body = table.body
    for r in np.flatnonzero(body.sizes > len(table.headings)) if table.header else ():
        raise MalformedError(
            f"{body.place(r)}: {body.sizes[r]} cells, for {len(table.headings)} columns"
        )
    for name in ("edge", "vertex"):
        c = plan.columns(name)[0]
        column = body.columns(c)
        if (empty := column.cells == EMPTY).any():
            if not table.has_markers:
                raise MalformedError(
                    f"{body.place(np.argmax(empty))}: the {name} is missing; "
                    "to drop such rows, give --missing ''"
                )
            source.note(f"dropped {counted(np.count_nonzero(empty), 'row')} with no {name}")
            body = body.only_rows(~empty)
    return body


def read_pins(source: Source, table: Table, plan: Plan) -> Draft:
    body = _complete_rows(source, table, plan)
    table.note_ignored([c for _, c in plan.roles] + table.having("weight"), source.note)
    column = {name: body.columns(c) for name, c in plan.roles}
    note_totals(source, column["edge"])
    cells, edge = by_appearance(column["edge"].cells)
    ids = body.values(cells)
    weights = _edge_weights(source, column["weight"], ids, edge) if "weight" in column else None
    names, pins = vertices_of(source, table, column["vertex"])
    sides = None
    if "direction" in column and len(column["direction"].distinct):
        ignored = source.options.undirected
        sides = np.full(len(edge), BOTH, np.uint8) if ignored else _sides(column["direction"], edge)
    starts, order = by_edge(edge, len(ids))
    return Draft(
        names,
        starts,
        pins[order],
        weights,
        lambda e: body.place(np.argmax(edge == e)),
        declared=False,
        sides=None if sides is None else sides[order],
        ids=ids,
    )
