"""Read a table whose options are settled: each column that is used has its role."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
from gmpy2 import mpq

from certify import MalformedError, Vector
from certify.internal import brief

from ..model import (
    BOTH,
    HEAD,
    TAIL,
    Draft,
    by_appearance,
    by_edge,
    counted,
    first_pin_as_tail,
    note_lookalikes,
    require_whole_directions,
    taken,
    with_infinity,
)
from ..sources import Doubt, Source
from ..tables import (
    DECIMAL,
    EMPTY,
    WHOLE,
    WORD,
    Grid,
    Listed,
    Nested,
    Table,
    grid_of,
    without_missing_pins,
)
from .lists import members

Columns: TypeAlias = dict[str, list[int]]  # by role
_LAYOUTS = {  # By the roles that hold pins.
    frozenset(): "an edge a row",
    frozenset({"pin"}): "an edge a row",
    frozenset({"source", "target"}): "two ends a row",
    frozenset({"members"}): "a list of pins a row",
    frozenset({"tail", "head"}): "a list of pins a row",
    frozenset({"vertex"}): "a row for each pin",
}
_TO_DROP = 'to drop such rows, give --missing ""'
_SIDES = {"tail": TAIL, "head": HEAD, "": BOTH, "both": BOTH, "undirected": BOTH}
_DIRECTED = {"directed": 1, "undirected": 0, "mutual": 0}


def _vertices(source: Source, table: Table, pins: Grid) -> tuple[Sequence[Hashable], np.ndarray]:
    """The vertices that these cells name, and the position of each cell among them."""
    names, positions = pins.vertices(table.vertices)
    if pins.cells.min(initial=0) < 0:
        note_lookalikes(names, "vertices", source.guess)
    for name in names if pins.words.typed else ():
        if isinstance(name, Listed):
            raise MalformedError(
                f"{brief(str(name))} is a list, not a name; see --columns members="
            )
        if isinstance(name, Nested):
            raise MalformedError(f"{brief(str(name))} is an object, not a name")
    return names, positions


def _coded(column: Grid, codes: dict[str, int], expected: str) -> np.ndarray:
    """The code of the word in each cell of a column of directions."""
    found = np.full(len(column), codes.get("", 0), np.uint8)
    for cell, text in zip(column.distinct, column.texts(column.distinct), strict=True):
        if text.lower() not in codes:
            place = column.place(np.argmax(column.cells == cell))
            raise MalformedError(f"{place}: the direction {brief(text)} is {expected}")
        found[column.cells == cell] = codes[text.lower()]
    return found


def _weights(source: Source, column: Grid, reciprocal: bool) -> tuple[Vector, mpq | None]:
    """The weights, and that which stands for an infinite capacity."""
    infinite = np.zeros(len(column), dtype=bool)
    if source.options.of_capacities and not reciprocal:  # In text, a blank may be a slip.
        words = column.distinct[column.distinct < 0]
        named = words[[text.lower() in ("inf", "infinity") for text in column.texts(words)]]
        infinite = np.isin(column.cells, [*named, *[EMPTY] * column.words.typed])
        column = column.only_rows(~infinite)
    for r in np.flatnonzero(column.cells == EMPTY):
        raise MalformedError(
            f"{column.place(r)}: the weight is missing; if each line ends with its weight, "
            "give --weight-column last"
        )
    values = column.numbers(source)
    if not reciprocal:
        return with_infinity(values, infinite)
    for r in np.flatnonzero(values.numerators <= 0):
        raise MalformedError(
            f"{column.place(r)}: a resistance must be positive; for 0, give its ends one name"
        )
    return Vector([1 / value for value in values], place="the reciprocals of its resistances"), None


def _listed_pins(source: Source, table: Table, at: Columns) -> tuple[Grid, np.ndarray | None]:
    """The pins in the lists, and their sides if there is a tail and a head."""
    columns = [table.column(c) for c in at["members"] + at["tail"] + at["head"]]
    lists = list(map(members, columns))
    typed = (
        any(not isinstance(cell, str) for c in columns for cell in c.sample.values())
        and table.body.words.typed
    )
    rows = ([pin if typed else str(pin) for pin in chain(*row)] for row in zip(*lists, strict=True))
    grid = grid_of(zip(table.body.lines.tolist(), rows, strict=True), ",", typed)
    pins = without_missing_pins(source, Table(grid, header=[])).body
    weighted, filled = at["weight"] or at["resistance"], pins.filled()
    if len(lists) == 2:
        if source.options.weight_column in ("first", "last") and not weighted:
            raise MalformedError("it has no column of weights beside the tails and heads")
        tails = np.array(list(map(len, lists[0])), np.int64)
        sides = np.where(pins.cell_columns < tails[pins.cell_rows], TAIL, HEAD).astype(np.uint8)
        return filled, sides[pins.cells != EMPTY]
    if not (weighted or source.options.weight_column) and len(filled) and filled.sizes.all():
        last, rest = filled.split_side(-1)  # As in NetworkX's (u, v, 0.5).
        odd = rest.kinds == {WORD} or (last.kinds - rest.kinds) & {WHOLE, DECIMAL}
        if odd and last.is_numeric and len(rest.cells):
            why = f"{pins.place(0)}: the last number of each list may be a weight or a pin"
            source.ask(why, {"weight_column": "last"}, {"weight_column": "none"})
    return filled, None


def _pin_cells(source: Source, table: Table, at: Columns) -> Grid:
    if not (columns := at["source"] + at["target"] + at["pin"]):
        return table.body.without_columns(*table.index_columns(), *chain(*at.values())).filled()
    in_order = source.options.directed or at["direction"]
    return table.body.columns(*(columns if in_order else sorted(columns))).filled()


def _by_rows(source: Source, table: Table, at: Columns) -> Draft:
    """A row is an edge. Its pins are cells, two ends, or a list."""
    options, sides = source.options, None
    if at["members"] or at["tail"]:
        pins, sides = _listed_pins(source, table, at)
    else:
        pins = _pin_cells(source, table, at)
    column = next(map(table.column, at["weight"] + at["resistance"]), None)
    if column is None and options.weight_column in ("first", "last"):
        for r in np.flatnonzero(pins.sizes == 0):
            raise MalformedError(f"{pins.place(r)}: the weight is missing")
        column, pins = pins.split_side(0 if options.weight_column == "first" else -1)
    weights, infinity = (
        (None, None) if column is None else _weights(source, column, bool(at["resistance"]))
    )
    if at["direction"] and sides is None:
        directed = _coded(
            table.column(at["direction"][0]), _DIRECTED, "neither directed nor undirected"
        )
        if directed.any():
            sides = np.where(directed[pins.cell_rows], first_pin_as_tail(pins.starts), BOTH).astype(
                np.uint8
            )
    if at["source"] and len(lone := np.flatnonzero(pins.sizes == 1)):
        source.note(
            f"an end is missing in {counted(len(lone), 'row')} (first: {pins.place(lone[0])})"
        )
    if table.two_mode and pins.columns(0).shares_with(pins.columns(1)):  # Each counts from 1.
        pins = grid_of(
            (line, list(map(str.__add__, ("left", "right"), row))) for line, row in pins.text_rows()
        )
    names, positions = _vertices(source, table, pins)
    labels = at["edge"] or table.having("edge", "index")[-1:]
    ids = table.column(labels[0]).values() if labels and table.body.words.typed else None
    declared = len(table.vertices) == len(names)
    return Draft(
        names,
        pins.starts,
        positions,
        weights,
        pins.place,
        declared,
        sides,
        ids=ids,
        infinity=infinity,
        may_echo=True,
    )


def _edge_weights(
    source: Source, column: Grid, reciprocal: bool, ids: Sequence[Hashable], edge: np.ndarray
) -> tuple[Vector, mpq | None]:
    """The weight of each edge, on which the rows that give one must agree."""
    given = column.cells != EMPTY
    column, edge = column.only_rows(given), edge[given]
    values, infinity = _weights(source, column, reciprocal)
    weighted, first = np.unique(edge, return_index=True)
    if len(weighted) < len(ids):
        missing = np.setdiff1d(np.arange(len(ids)), weighted)[0]
        raise MalformedError(f"no row gives a weight for the edge {brief(ids[missing])}")
    weights = taken(values, first)
    for i in np.flatnonzero(weights.numerators[edge] != values.numerators):
        raise Doubt(
            f"{column.place(i)}: the edge {brief(ids[edge[i]])} had another weight before, and "
            "weights of single pins have no meaning in this problem",
            {"weight_column": "none"},
        )
    return weights, infinity


def _by_pins(source: Source, table: Table, at: Columns) -> Draft:
    """A row puts a vertex into an edge, as a database or a data frame holds edges."""
    body = table.body
    for name in ("edge", "vertex"):
        if (empty := body.columns(*at[name]).cells == EMPTY).any():
            if not table.has_markers:
                remedy = "each row must name its own" if name == "edge" else _TO_DROP
                raise MalformedError(
                    f"{body.place(np.argmax(empty))}: the {name} is missing; {remedy}"
                )
            source.note(f"dropped {counted(np.count_nonzero(empty), 'row')} with no {name}")
            body = body.only_rows(~empty)
    cells, edge = by_appearance(body.columns(*at["edge"]).cells)
    ids, weights, infinity, sides = body.values(cells), None, None, None
    for c in at["weight"] + at["resistance"]:
        weights, infinity = _edge_weights(
            source, body.columns(c), bool(at["resistance"]), ids, edge
        )
    names, pins = _vertices(source, table, body.columns(*at["vertex"]))
    starts, order = by_edge(edge, len(ids))
    if at["direction"] and len((column := body.columns(*at["direction"])).distinct):
        sides = np.full(len(edge), BOTH, np.uint8)
        if not source.options.undirected:
            sides = _coded(column, _SIDES, "neither tail nor head; --undirected drops the column")
            require_whole_directions(edge, sides, column.cells == EMPTY, column.place)
        sides = sides[order]

    def place(e: int) -> str:
        return body.place(np.argmax(edge == e))

    return Draft(
        names, starts, pins[order], weights, place, False, sides, ids=ids, infinity=infinity
    )


def roles_draft(source: Source, table: Table) -> tuple[Draft, str]:
    """The hypergraph, and the --format of its layout."""
    options = source.options
    at: Columns = defaultdict(list)
    for role, c in options.columns or ():
        at[role].append(int(c))
    holders = frozenset(at.keys() - {"edge", "weight", "resistance", "direction"})
    twice = any(len(columns) > 1 for role, columns in at.items() if role != "pin")
    if (
        holders not in _LAYOUTS
        or twice
        or ("vertex" in at and "edge" not in at)
        or {"weight", "resistance"} <= at.keys()
    ):
        raise MalformedError(
            "--columns takes edge and vertex; or source and target; or members; or tail and head; "
            "or pin for each column of pins; and with any of these, weight or resistance, and "
            "direction"
        )
    layout, name = _LAYOUTS[holders], "incidence" if "vertex" in at else "edges"
    if options.format in ("edges", "incidence") and options.format != name:
        raise MalformedError(f"--columns gives the format {name}, not {options.format}")
    if options.transpose:
        raise MalformedError(f"--transpose does not apply to {layout}")
    if holders:
        if "vertex" in at or not table.body.is_rectangular:
            table.require_fit()
        said = table.having("weight") if options.weight_column == "none" else []
        table.note_ignored([*chain(*at.values()), *table.having("edge"), *said], source.note)
    draft = (_by_pins if "vertex" in at else _by_rows)(source, table, at)
    draft.layout = layout + ("" if draft.weights is None else ", weighted")
    return draft, name
