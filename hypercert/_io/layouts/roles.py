"""What each column holds: as the user says, or as a convention does. Otherwise, ask."""

from dataclasses import replace

import numpy as np

from certify import MalformedError

from ..._read_options import EDGE_ROLES, PLAIN, Answer, ReadOptions
from ..sources import Source
from ..tables import (
    EMPTY,
    WORD,
    Grid,
    Table,
    pads,
    pin_table_columns,
    two_ends,
)
from .conventions import ends_in_decimals, implied, in_pin_order, pin_columns
from .likeness import MOST_COLUMNS, like_columns, lists_neighbours, odd_sides, stray_row
from .lists import BRACKETED, PARTED, listing
from .offers import (
    Roles,
    by_columns,
    by_sides,
    is_described,
    is_stamp,
    mingling,
    pin_tables,
    with_weights,
)

_SEVERAL = "it can be read in several ways"
_BY_CHANCE = 7  # So many rows of a plain list may have one pin, or end in 0.
_AMOUNTS = ("amount", "value", "resistance")  # the roles of headings


def _answers(table: Table, found: list[Roles], options: ReadOptions) -> list[Answer]:
    """Each of these, with each column of numbers that nothing explains as its weights."""
    answers = []
    for roles in found:
        complete = dict(implied(table, roles, options))
        spare = table.having(*_AMOUNTS, "noun", "end", None)[:MOST_COLUMNS]
        if options.weight_column and "weight" in complete:  # It may have come by convention.
            roles += (("weight", complete["weight"]),)
        if options.weight_column or "weight" in complete:
            spare = []
        elif "vertex" in complete:
            spare = [c for c in spare if table.roles[c] or not is_stamp(table.column(c))]
        answers += with_weights(table, roles, spare)
    return answers


def _is_zero_padded(rows: Grid) -> bool:
    if not rows.is_rectangular or rows.width < 3 or WORD in rows.kinds:
        return False
    cells = rows.respelled().cells
    zeros, descends = cells == 0, (np.diff(cells.reshape(len(rows), -1)) < 0).all()
    often = (zeros[1:] & zeros[:-1]).any() or (zeros.sum() > _BY_CHANCE and not descends)
    return bool(often) and pads(rows, zeros)


def _require_a_list(source: Source, table: Table, rows: Grid) -> None:
    """Refuse cells of several kinds. Text in a format that we do not know ends here."""
    if rows.width == 1 and not rows.words.typed and not source.options.delimiter:
        joined = np.mean([not text.replace(" ", "").isalnum() for text in rows.spread.texts()])
        if joined > 1 / 2 or len(rows) > _BY_CHANCE or table.comments or table.header:
            colons: list[Answer] = [{"delimiter": ":"}] * (":" in rows.row(0)[0])
            source.ask("no line has two pins", *colons, PLAIN)
    elif len(rows) and (r := stray_row(rows)) is not None:
        if two_ends(rows.row(r)) or pin_table_columns(rows.row(r)):
            raise MalformedError(f"{rows.place(r)}: a header comes here, as if files were joined")
        source.ask(f"{rows.place(r)} is unlike the rest", PLAIN)


def _has_a_list(table: Table, columns: list[int]) -> bool:
    """Whether one of a few columns may hold lists, beside labels; or two hold a tail and a head."""
    lists = [listing(table.column(c)) for c in columns] if len(columns) < 4 else []
    if lists == [BRACKETED] * 2:
        return True
    spaced = len(table.body) > 2 and all(
        " " in text for text in table.column(columns[-1]).sample.texts()
    )
    likely = sum(found > (0 if table.header or spaced else PARTED) for found in lists)
    return likely == 1 and not table.column(columns[0]).repeats and not mingling(table, columns)


def _has_rivals(table: Table, columns: list[int], weighted: bool) -> bool:
    """Whether columns that are alike may still be other than pins."""
    if not is_described(table, columns):  # Weights that go with one name belong to its edge.
        pairs = weighted and len(columns) == 2 and len(table.body) > 4 and not table.header
        return pairs and any(found.described for found in pin_tables(table, columns))
    if len(columns) > 2:
        return mingling(table, columns) != columns
    return not table.having("end") and bool(pin_tables(table, columns))


def _column_doubt(
    source: Source, table: Table, columns: list[int], weighted: bool
) -> tuple[str, list[Answer]]:
    """What is odd about cells that stand in columns, if anything; and the readings to offer."""
    options, described, alike = source.options, is_described(table, columns), columns
    block = table.body.columns(*columns)
    if options.weight_column != "none" and 1 < block.width <= MOST_COLUMNS:
        alike = [columns[c] for c in like_columns(block)]
    numbered = block.width > 2 and len(block) > 1 and block.columns(0).counts_from(0, 1)
    if table.row_names or (numbered and weighted):
        alike = [c for c in alike if c != columns[0]]
    if described:  # A heading such as `year` explains its column, but not as pins.
        alike = [c for c in alike if c not in table.having("edge", "name", "attribute", *_AMOUNTS)]
    odd = [c for c in columns if c not in alike]
    if not (odd or _has_a_list(table, columns) or _has_rivals(table, columns, weighted)):
        return "", []
    why = f"{table.title(odd[0])} is unlike the rest" if odd and not described else _SEVERAL
    return why, _answers(table, by_columns(table, columns, alike), options)


def _side_doubt(source: Source, table: Table, rows: Grid, first: int) -> tuple[str, list[Answer]]:
    """The same for ragged rows."""
    odd = [] if source.options.weight_column == "none" else odd_sides(rows)
    for side in odd:
        rows = rows.split_side(side)[1].occupied()
    if odd:
        _require_a_list(source, table, rows)
    why = f"the {'first' if 0 in odd else 'last'} cell of each row is unlike the rest"
    return (why, by_sides(table, first, odd)) if odd else ("", [])


def _require_likeness(
    source: Source, table: Table, rows: Grid, columns: list[int], weighted: bool
) -> None:
    """Ask, unless these columns are a plain list. They are ``weighted`` by convention alone."""
    weights, described = source.options.weight_column, is_described(table, columns)
    if source.options.missing is None and _is_zero_padded(rows):
        source.ask("0 only ever ends a row, and may be padding", {"missing": 0}, PLAIN)
    full = table.body.sizes == table.body.width  # A few short rows leave the columns standing.
    whole = table if described else replace(table, body=table.body.only_rows(full))
    in_columns = np.mean(full) > 0.9 and rows.width == len(columns) <= MOST_COLUMNS
    if in_columns and EMPTY in (block := whole.body.columns(*columns)).cells:
        in_columns = not pads(block, block.cells == EMPTY)  # Padding hides ragged rows.
    if in_columns and table.header and not table.is_headed and not weights:
        why, sides = "one column has no heading", (odd_sides(rows), [-1], [0])
        answers = [answer for odd in sides for answer in by_sides(table, columns[0], odd)]
    elif described or in_columns or _has_a_list(table, columns):
        why, answers = _column_doubt(source, whole, columns, weighted)

    else:
        why, answers = _side_doubt(source, table, rows, columns[0])
    if not (table.header or weights) and lists_neighbours(rows):
        why = "each line may be an edge, or a vertex and its neighbours"
        answers.insert(0, {"format": "adjlist"})
    if why:
        source.ask(why, *answers, *[PLAIN] * (not described))
    if not described:
        _require_a_list(source, table, rows)


def _settle_rows(source: Source, table: Table, roles: Roles) -> None:
    """A row is an edge on all the cells that have no other role."""
    options, start = source.options, len(table.index_columns())
    labelled = table.width > start + 2 and table.roles[start] in ("edge", "name")
    if labelled and not roles and not table.column(start).repeats:
        roles = (("edge", start),)
    source.settle(columns=(roles := implied(table, roles, options)))
    skipped = [*range(start), *(c for _, c in roles)]
    rows = table.body.without_columns(*skipped).occupied()
    columns = [c for c in range(table.width) if c not in skipped]
    stated = options.weight_column or dict(roles).keys() & {"weight", "resistance"}
    weighted = not stated and ends_in_decimals(table, rows) and not is_described(table, columns)
    if weighted:
        source.settle(weight_column="last")
    if (side := {"first": 0, "last": -1}.get(source.options.weight_column or "")) is not None:
        rows, columns = rows.split_side(side)[1].occupied(), columns[:-1] if side else columns[1:]
    if options.format != "edges" and not options.stated(EDGE_ROLES) and len(rows):
        _require_likeness(source, table, rows, columns, weighted)


def settle_roles(source: Source, table: Table) -> None:
    """Give ``columns`` of the options a role for each column that has one, by its position."""
    options = source.options
    roles = tuple(table.find_all(options.stated(EDGE_ROLES), source.guess))
    if not roles and options.format == "incidence" and not pin_table_columns(table.headings):
        source.settle(columns=in_pin_order(table, options), transpose=False)
        return
    if not roles and (found := pin_columns(table, options)):
        if len(answers := _answers(table, found, options)) > 1 and options.format != "incidence":
            source.ask(_SEVERAL, *answers)
        roles = found[0]
    if dict(roles).keys() - {"edge", "weight", "resistance", "direction"}:
        source.settle(columns=implied(table, roles, options))
    else:
        _settle_rows(source, table, roles)
