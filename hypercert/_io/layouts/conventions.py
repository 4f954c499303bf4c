"""The conventions that give columns their roles, with no question."""

from collections.abc import Sequence
from typing import TypeAlias

from certify import MalformedError

from ..._read_options import ReadOptions
from ..tables import (
    DECIMAL,
    EMPTY,
    INTEGER,
    WHOLE,
    WORD,
    Grid,
    Listed,
    Table,
    names_many,
    numbered_columns,
    pin_table_columns,
    two_ends,
)
from .lists import are_sides, is_listed, list_columns

Roles: TypeAlias = tuple[tuple[str, int], ...]  # Each role, with its column.
_DIRECTIONS = {"directed", "undirected", "mutual", "tail", "head"}
_TIME_DIGITS = 9  # of the seconds since 1970


def of_pins(columns: Sequence[int]) -> Roles:
    names = ["source", "target"] if len(columns) == 2 else ["pin"] * len(columns)
    return tuple(zip(names, columns, strict=True))


def _weight_columns(table: Table, options: ReadOptions) -> list[int]:
    if options.weight_column:
        sides = {"first": [len(table.index_columns())], "last": [table.width - 1], "none": []}
        return sides[options.weight_column]
    capacities = [c for c, cell in enumerate(table.headings) if cell.lower() == "capacity"]
    return capacities if options.of_capacities and capacities else table.having("weight")


def _states_direction(column: Grid) -> bool:
    """Whether a column is such as Gephi's Type, or says which side of its edge a pin is on."""
    words = {text.lower() for text in column.texts(column.distinct[:9])}
    return bool(words) and words <= _DIRECTIONS


def implied(table: Table, roles: Roles, options: ReadOptions) -> Roles:
    """The roles, with the weights and the direction that the header or an option states."""
    given, used = dict(roles), [c for _, c in roles]
    by_column = given.keys() - {"edge", "direction"}  # Otherwise the rows may be ragged.
    if given.keys().isdisjoint({"weight", "resistance"}) and (
        by_column or not options.weight_column
    ):
        roles += tuple(("weight", c) for c in _weight_columns(table, options) if c not in used)[:1]
    for c in table.having("direction", "attribute") if given and "direction" not in given else ():
        of_pins = "vertex" in given and table.roles[c] == "direction"
        if c not in used and (of_pins or _states_direction(table.column(c))):
            return (*roles, ("direction", c))
    return roles


def named_pins(table: Table) -> list[int]:
    """The columns that the header gives as pins."""
    named = [c for c in table.having("end") if table.headings[c].lower() not in ("start", "end")]
    if ends := two_ends(table.headings):
        return [*ends, *(c for c in named if c not in ends)]
    family = [c for c in numbered_columns(table.headings) if table.roles[c] in (None, "end")]
    return sorted({*named, *family, *table.having("vertex")})


def _under_edge_and_vertex(
    table: Table, edge: int, vertex: int, options: ReadOptions
) -> list[Roles]:
    """A row is a pin, unless its cell holds all the pins of its edge."""
    if options.transpose or options.weight_column in ("first", "last"):
        raise MalformedError("its header names the columns, so no option may move them")
    pins: Roles = (("edge", edge), ("vertex", vertex))
    cells, plural = table.column(vertex).sample, names_many(table.heading(vertex))
    if cells.words.typed and not plural:  # In a frame, a tuple or a text is a name.
        several = any(isinstance(cell, Listed) for cell in cells.values())
    else:
        several = (plural and is_listed(cells, tuples=False)) or not table.column(edge).repeats
    if options.format or not several:
        return [pins]
    if vertex in list_columns(table):
        return [(("members", vertex),)]
    return [pins] if table.is_headed else []


def _among_attributes(table: Table, options: ReadOptions) -> list[Roles]:
    """Columns of pins beside others. A column that shares their names may hold more pins."""
    pins, weights = named_pins(table), _weight_columns(table, options)
    beside = two_ends(table.headings) or len(table.index_columns()) + len(pins) < table.width
    if len(pins) < 2 or not (table.is_headed and beside) or set(weights) & set(pins):
        return []
    names = table.body.columns(*pins)
    unknown = {
        c: table.column(c) for c in table.having(None, "noun")[:20] if c not in pins + weights
    }
    more = [
        c for c, cells in unknown.items() if cells.kinds <= names.kinds and cells.shares_with(names)
    ]
    if not more:
        return [of_pins(pins)]
    all_pins = options.weight_column == "none" or (options.format and not weights)
    return [of_pins(pins)] * (not all_pins) + [of_pins(sorted(pins + more))]


def pin_columns(table: Table, options: ReadOptions) -> list[Roles]:
    """The columns of pins that headings or brackets give. More than one set of them is a doubt."""
    if options.format != "edges" and (named := pin_table_columns(table.headings)):
        return _under_edge_and_vertex(table, named["edge"], named["vertex"], options)
    if ends := two_ends(table.headings):
        if (sides := are_sides(table, ends)) is not False:
            return [(("tail", ends[0]), ("head", ends[1]))] + [of_pins(ends)] * (not sides)
    elif table.header or table.width > 1 or not options.delimiter:
        lists: list[Roles] = [(("members", c),) for c, sure in list_columns(table).items() if sure]
        return lists or _among_attributes(table, options)
    return _among_attributes(table, options)


def ends_in_decimals(table: Table, rows: Grid) -> bool:
    """Whether the last cells are weights. Beside gaps, pandas spells an id as 3.0 too."""
    if rows.kinds <= {INTEGER, WORD} or rows.sizes.min() < 2 or rows.width < 3:
        return False
    last, rest = rows.split_side(-1)
    if not last.is_numeric or DECIMAL in rest.kinds:
        return False
    if DECIMAL in last.kinds:
        return not all(
            text[:_TIME_DIGITS].isdigit() for text in last.spread.texts() if len(text) > 1
        )
    gaps = table.body.width < table.width or EMPTY in table.body.cells
    beside_gaps = (rows.cell_kinds == WHOLE) == (rows.cell_columns >= rows.sizes.min())
    return WHOLE in last.kinds and WHOLE not in rest.kinds and not (gaps or beside_gaps.all())


def in_pin_order(table: Table, options: ReadOptions) -> Roles:
    """--format incidence, where no header names the columns."""
    columns = [c for c in range(max(table.width, 2)) if c not in table.index_columns()]
    order = ["vertex", "edge"] if options.transpose else ["edge", "vertex"]
    if len(columns) > 2 or options.weight_column in ("first", "last"):
        order.insert(0 if options.weight_column == "first" else 2, "weight")
    if len(columns) != len(order):
        raise MalformedError(f"expected the columns {','.join(order)}; --columns names others")
    roles = zip(order, columns, strict=True)
    return tuple(pair for pair in roles if pair[0] != "weight" or options.weight_column != "none")
