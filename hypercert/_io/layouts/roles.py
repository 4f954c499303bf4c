"""What each column holds: as the user says, or as a convention does. Otherwise, ask."""

import numpy as np

from certify import MalformedError

from ..._read_options import EDGE_ROLES, PLAIN, Answer, typed
from ..sources import Source
from ..tables import WORD, Grid, Table, as_numbers, pads, pin_table_columns, two_ends
from .conventions import Roles, ends_in_decimals, implied, in_pin_order, pin_columns
from .likeness import odd_columns, stray_row
from .rivals import NO_PINS, column_rivals, end_rivals, with_weights

_SEVERAL = "it can be read in several ways"
_BY_CHANCE = 7  # So many rows of a plain list may have one pin, or end in 0.


def _is_zero_padded(rows: Grid) -> bool:
    if not rows.is_rectangular or rows.width < 3 or WORD in rows.kinds:
        return False
    cells = as_numbers(rows).cells
    zeros, descends = cells == 0, (np.diff(cells.reshape(len(rows), -1)) < 0).all()
    often = (zeros[1:] & zeros[:-1]).any() or (
        np.count_nonzero(zeros) > _BY_CHANCE and not descends
    )
    return bool(often) and pads(rows, zeros)


def _require_a_list(source: Source, table: Table, rows: Grid) -> None:
    """Refuse cells of several kinds. Text in a format that we do not know ends here."""
    if rows.width == 1 and not rows.words.typed and not source.options.delimiter:
        joined = not any(text.replace(" ", "").isalnum() for text in rows.spread.texts())
        if joined or len(rows) > _BY_CHANCE or table.comments or table.header:
            colons: list[Answer] = [{"delimiter": ":"}] * (":" in rows.row(0)[0])
            source.ask("no line has two pins", *colons, PLAIN)
    elif (r := stray_row(rows)) is not None:
        if two_ends(rows.row(r)) or pin_table_columns(rows.row(r)):
            raise MalformedError(f"{rows.place(r)}: a header comes here, as if files were joined")
        source.ask(f"{rows.place(r)} is unlike the rest", PLAIN)


def _cells(table: Table, skipped: list[int]) -> Grid:
    rows = table.body.without_columns(*skipped).filled()
    return rows if rows.sizes.all() else rows.only_rows(rows.sizes > 0)


def _less_side(rows: Grid, side: int) -> Grid:
    rest = rows.split_side(side)[1]
    return rest if rest.sizes.all() else rest.only_rows(rest.sizes > 0)


def _odd(source: Source, table: Table, rows: Grid, columns: list[int], decimals: bool) -> list[int]:
    """The columns that their cells or their headings set apart from the pins."""
    weights = source.options.weight_column
    odd = set() if weights == "none" else {columns[c] for c in odd_columns(rows)}
    numbered = rows.width > 2 and len(rows) > 1 and table.column(columns[0]).counts_from(0, 1)
    if table.row_names or (numbered and decimals and rows.is_rectangular):
        odd.add(columns[0])
    if table.is_described:
        odd |= set(table.having("edge", "name", *NO_PINS)) & set(columns)
    elif table.header and not table.is_headed and table.body.is_rectangular and not weights:
        odd |= {columns[0], columns[-1]}  # One of them has no heading.
    return sorted(odd)


def _require_likeness(
    source: Source, table: Table, rows: Grid, columns: list[int], weights: Answer
) -> None:
    """Ask, unless the cells in these columns are a plain list. Each answer keeps the weights."""
    if source.options.missing is None and _is_zero_padded(rows):
        source.ask("0 only ever ends a row, and may be padding", {"missing": 0}, PLAIN)
    odd, answers = _odd(source, table, rows, columns, bool(weights)), []
    by_column = table.is_described or (rows.is_rectangular and table.body.is_rectangular)
    if by_column or not odd:
        answers += column_rivals(table, columns, odd, source.options)
    if not table.is_described:
        answers += end_rivals(table, columns, odd)
        for side in (side for side in (0, -1) if columns[side] in odd and not by_column):
            rows = _less_side(rows, side)
        if not (odd and by_column):
            _require_a_list(source, table, rows)
        answers += [PLAIN] * bool(answers or odd)
    if answers or odd:
        where = (
            table.title(odd[0])
            if odd and by_column
            else f"the {'first' if columns[0] in odd else 'last'} cell of each row"
        )
        why = f"{where} is unlike the rest" if odd and not table.is_described else _SEVERAL
        source.ask(
            why, *(a if a == PLAIN or "weight=" in typed(a) else {**a, **weights} for a in answers)
        )


def _settle_rows(source: Source, table: Table, roles: Roles) -> None:
    """A row is an edge on all the cells that have no other role."""
    options, start = source.options, len(table.index_columns())
    labelled = table.width > start + 2 and table.roles[start] in ("edge", "name")
    if labelled and not roles and not table.column(start).repeats:
        roles = (("edge", start),)
    source.settle(columns=(roles := implied(table, roles, options)))
    skipped = [*range(start), *(c for _, c in roles)]
    rows, columns = _cells(table, skipped), [c for c in range(table.width) if c not in skipped]
    weighted = options.weight_column or dict(roles).keys() & {"weight", "resistance"}
    weights: Answer = {}
    if not (weighted or table.is_described) and ends_in_decimals(table, rows):
        source.settle(**(weights := {"weight_column": "last"}))
    if (side := {"first": 0, "last": -1}.get(source.options.weight_column or "")) is not None:
        rows, columns = _less_side(rows, side), columns[:-1] if side else columns[1:]
    if options.format != "edges" and not options.stated(EDGE_ROLES) and len(rows):
        _require_likeness(source, table, rows, columns, weights)


def settle_roles(source: Source, table: Table) -> None:
    """Give ``columns`` of the options a role for each column that has one, by its position."""
    options = source.options
    roles = tuple(table.find_all(options.stated(EDGE_ROLES), source.remark))
    if not roles and options.format == "incidence" and not pin_table_columns(table.headings):
        source.settle(columns=in_pin_order(table, options), transpose=False)
        return
    if not roles and (found := pin_columns(table, options)):
        answers = [answer for roles in found for answer in with_weights(table, roles, options)]
        if len(answers) > 1 and options.format != "incidence":
            source.ask(_SEVERAL, *answers)
        roles = found[0]
    if dict(roles).keys() - {"edge", "weight", "resistance", "direction"}:
        source.settle(columns=implied(table, roles, options))
    else:
        _settle_rows(source, table, roles)
