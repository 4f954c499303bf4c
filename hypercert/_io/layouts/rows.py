"""Reading the layouts in which a row is an edge: its pins are cells, two ends, or a list."""

from collections.abc import Hashable, Sequence
from itertools import chain

import numpy as np
from gmpy2 import mpq

from certify import MalformedError, Vector
from certify.internal import brief

from ..model import (
    BOTH,
    HEAD,
    TAIL,
    Draft,
    counted,
    first_pin_as_tail,
    note_lookalikes,
    with_infinity,
)
from ..sources import Source
from ..tables import (
    EMPTY,
    INTEGER,
    WORD,
    Grid,
    Listed,
    Table,
    grid_of,
    note_kept_markers,
    with_one_delimiter,
    without_missing_pins,
)
from .doubts import note_other_meanings
from .list_cells import holds_objects, members
from .plans import Plan

_TOTALS = ("total", "totals", "sum", "grand total")


def vertices_of(source: Source, table: Table, pins: Grid) -> tuple[Sequence[Hashable], np.ndarray]:
    """The vertices that these cells name, and the position of each cell among them."""
    note_kept_markers(source, pins)
    names, positions = pins.vertices(source.note, table.vertices)
    if pins.cells.min(initial=0) < 0:
        note_lookalikes(names, "vertices", source.note)
    for name in names if pins.words.typed else ():
        if isinstance(name, Listed):
            raise MalformedError(
                f"{brief(str(name))} is a list, not a name; see --columns members="
            )
    return names, positions


def note_totals(source: Source, column: Grid) -> None:
    """A spreadsheet's last row may be its totals."""
    if any(text.lower() in _TOTALS for text in column.texts(column.cells[-1:])):
        source.note(f"{column.place(-1)} looks like a row of totals, and was read as data")


def _require_no_weights(pins: Grid) -> None:
    """Ask about lists such as NetworkX's (u, v, 0.5)."""
    if not len(pins) or not pins.sizes.all():
        return
    last, rest = pins.split_side(-1)
    odd = rest.kinds == {WORD} or last.kinds - rest.kinds - {INTEGER}
    if odd and last.is_numeric and len(rest.cells):
        raise MalformedError(
            f"{pins.place(0)}: the last number of each list may be a weight or a pin; "
            "give --weight-column last or --weight-column none"
        )


def _listed_pins(source: Source, table: Table, plan: Plan) -> tuple[Grid, np.ndarray | None]:
    """The pins in the lists, and their sides if there is a tail and a head."""
    columns = [table.column(c) for name in ("members", "tail", "head") for c in plan.columns(name)]
    lists, typed = list(map(members, columns)), any(map(holds_objects, columns))
    rows = ([pin if typed else str(pin) for pin in chain(*row)] for row in zip(*lists, strict=True))
    grid = grid_of(zip(table.body.lines.tolist(), rows, strict=True), ",", typed)
    pins = without_missing_pins(source, Table(grid, header=[])).body
    weighted = source.options.weight_column or plan.columns("weight")
    if len(lists) == 1:
        if not weighted:
            _require_no_weights(pins.filled())
        return pins.filled(), None
    if source.options.weight_column in ("first", "last") and not plan.columns("weight"):
        raise MalformedError("it has no column of weights beside the tails and heads")
    tails = np.array(list(map(len, lists[0])), np.int64)
    sides = np.where(pins.cell_columns < tails[pins.cell_rows], TAIL, HEAD).astype(np.uint8)
    return pins.filled(), sides[pins.cells != EMPTY]


def _pin_cells(source: Source, table: Table, plan: Plan) -> Grid:
    columns = plan.columns("source") + plan.columns("target") + plan.columns("pin")
    if not columns:
        skipped = [*table.index_columns(), *(c for _, c in plan.roles)]
        pins = table.body.without_columns(*skipped).filled()
        weighted = source.options.weight_column in ("first", "last") or bool(plan.columns("weight"))
        return pins if table.header else with_one_delimiter(source, pins, weighted)
    pins = table.body.columns(*columns)
    in_order = source.options.directed or plan.columns("direction") or columns == sorted(columns)
    return (pins if in_order else table.body.columns(*sorted(columns))).filled()


def _stated_sides(column: Grid, pins: Grid) -> np.ndarray | None:
    """From a column that calls each edge directed or not, as Gephi's Type does."""
    directed = np.zeros(len(column), dtype=bool)
    for cell, text in zip(column.distinct, column.texts(column.distinct), strict=True):
        if text.lower() not in ("directed", "undirected", "mutual"):
            place = column.place(np.argmax(column.cells == cell))
            raise MalformedError(f"{place}: expected directed or undirected, not {brief(text)}")
        directed |= (column.cells == cell) & (text.lower() == "directed")
    if not directed.any():
        return None
    return np.where(directed[pins.cell_rows], first_pin_as_tail(pins.starts), BOTH).astype(np.uint8)


def _weight_cells(source: Source, table: Table, plan: Plan, pins: Grid) -> tuple[Grid | None, Grid]:
    """The cells of the weights, and the pins less any that were weights."""
    if (c := plan.column("weight")) is not None:
        return table.column(c), pins
    if source.options.weight_column not in ("first", "last"):
        return None, pins
    for r in np.flatnonzero(pins.sizes == 0):
        raise MalformedError(f"{pins.place(r)}: the weight is missing")
    return pins.split_side(0 if source.options.weight_column == "first" else -1)


def _weights(source: Source, column: Grid) -> tuple[Vector, mpq | None]:
    """The weights, and that which stands for an infinite capacity."""
    infinite = np.zeros(len(column), dtype=bool)
    if (
        source.options.of_capacities
    ):  # A graph's edge may have none. In text, a blank may be a slip.
        words = column.distinct[column.distinct < 0]
        named = words[[text.lower() in ("inf", "infinity") for text in column.texts(words)]]
        infinite = np.isin(column.cells, [*named, *[EMPTY] * column.words.typed])
        column = column.only_rows(~infinite)
    for r in np.flatnonzero(column.cells == EMPTY):
        raise MalformedError(
            f"{column.place(r)}: the weight is missing; if each line ends with its weight, "
            "give --weight-column last"
        )
    return with_infinity(column.numbers(source), infinite)


def _note_doubts(source: Source, table: Table, plan: Plan, pins: Grid) -> None:
    options = source.options
    if plan.columns("source", "pin", "members", "tail"):
        table.note_ignored([c for _, c in plan.roles] + table.having("edge"), source.note)
    elif plan.columns("edge") or table.index_columns():
        source.note("the first column was taken as the edges' labels, not as pins")
    note_totals(source, table.column(0))
    settled = options.weight_column or options.columns or plan.columns("weight")
    if plan.layout == "lines" and not settled:
        note_other_meanings(source, pins)
    if plan.layout == "ends" and len(lone := np.flatnonzero(pins.sizes == 1)):
        first = pins.place(lone[0])
        source.note(f"an end is missing in {counted(len(lone), 'row')} (first: {first})")
    elif pins.width == 1 and not options.delimiter and not pins.words.typed:
        source.note("no line has two pins; if that is wrong, give --delimiter")


def read_rows_as_edges(source: Source, table: Table, plan: Plan) -> Draft:
    by_column = plan.columns("source", "pin", "members", "tail")
    if by_column and not (source.options.columns and table.body.is_rectangular):
        table.require_fit()
    if plan.layout == "lists":
        pins, sides = _listed_pins(source, table, plan)
    else:
        pins, sides = _pin_cells(source, table, plan), None
    weights, infinity = None, None
    column, pins = _weight_cells(source, table, plan, pins)
    if column is not None:
        weights, infinity = _weights(source, column)
    if (c := plan.column("direction")) is not None and sides is None:
        sides = _stated_sides(table.column(c), pins)
    _note_doubts(source, table, plan, pins)
    names, positions = vertices_of(source, table, pins)
    labels = plan.columns("edge") or table.having("edge", "index")[-1:]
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
    )
