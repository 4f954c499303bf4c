"""The conventions that give columns their roles: known headings, lists, and last decimals."""

import re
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
    is_plural,
    numbered_columns,
    pin_table_columns,
    two_ends,
)
from .likeness import MOST_COLUMNS, repeated_pins
from .lists import BRACKETED, JOINED, PARTED, is_bracketed, listing
from .survey import Survey

Roles: TypeAlias = tuple[tuple[str, int], ...]  # Each role, with its column.
AMOUNTS = ("amount", "value", "resistance")  # the roles of headings
_JOINED = re.compile(r"\w ?[;|] ?\w|^\d+[ ,]+\d[ ,\d]*$")
_DIRECTIONS = {"directed", "undirected", "mutual", "tail", "head"}


def of_pins(columns: Sequence[int]) -> Roles:
    names = ["source", "target"] if len(columns) == 2 else ["pin"] * len(columns)
    return tuple(zip(names, columns, strict=True))


def is_stamp(column: Grid) -> bool:
    """Whether numbers are all years, or all very large and close together, as times are."""
    wholes = [text.partition(".")[0] for text in column.spread.filled().texts()]
    if not all(text.isdecimal() and len(text) < 20 for text in wholes):
        return False
    low, high = min(map(int, wholes), default=0), max(map(int, wholes), default=0)
    return 1800 < low <= high < 2100 or 10**7 < high < 2 * low


def _weight_columns(table: Table, options: ReadOptions) -> list[int]:
    if options.weight_column:
        sides = {"first": [len(table.index_columns())], "last": [table.width - 1], "none": []}
        return sides[options.weight_column]
    capacities = [c for c, cell in enumerate(table.headings) if cell.lower() == "capacity"]
    return capacities if options.of_capacities and capacities else table.having("weight")


def implied(table: Table, roles: Roles, options: ReadOptions) -> Roles:
    """The roles, with the weights and the direction that the header or an option states."""
    given, used = dict(roles), [c for _, c in roles]
    ragged = options.weight_column and given.keys() <= {"edge", "direction"}
    if given.keys().isdisjoint({"weight", "resistance"}) and not ragged:
        roles += tuple(("weight", c) for c in _weight_columns(table, options) if c not in used)[:1]
    for c in table.having("direction", "attribute") if given and "direction" not in given else ():
        words = set(map(str.lower, table.body.texts(table.column(c).distinct[:9])))
        of_a_pin = "vertex" in given and table.roles[c] == "direction"
        if c not in used and (of_a_pin or (words and words <= _DIRECTIONS)):
            return (*roles, ("direction", c))
    return roles


def _under_edge_and_vertex(table: Table, edge: int, vertex: int) -> list[Roles]:
    """A row is a pin, unless its cell holds all the pins of its edge."""
    pins: Roles = (("edge", edge), ("vertex", vertex))
    cells, plural = table.column(vertex).sample, is_plural(table.heading(vertex))
    found, once = listing(cells), not table.column(edge).repeats
    if cells.words.typed and not plural:  # In a frame, a tuple or a text is a name.
        found *= any(isinstance(cell, Listed) for cell in cells.values())
    if found and (once or (found == BRACKETED and plural)):
        return [(("members", vertex),)] + [pins] * (found == PARTED and not plural)
    return [pins] if table.is_headed or not once else []


def _of_lists(table: Table) -> list[Roles]:
    """The lists that need no question: a heading says so, or no other column could hold pins."""
    columns = [
        c for c, role in enumerate(table.roles) if role not in ("index", "attribute", "weight")
    ]
    survey = Survey(table, columns)
    lists = [c for c in survey.lists if is_plural(table.heading(c))]
    if survey.lists and not lists and not (table.header and survey.mingling):
        least = {1: PARTED, 2: JOINED if table.header else BRACKETED}.get(len(columns), BRACKETED)
        labelled = bool(table.header) and survey.keyed  # Then a tuple is hardly a name.
        for c, found in survey.lists.items():
            lists += [c] * (found >= least or (labelled and is_bracketed(table.column(c))))
    return [(("members", c),) for c in lists if table.header or len(lists) == 1]


def _are_sides(ends: Grid) -> bool | None:
    """Whether two ends hold lists: the tail and the head. None is a doubt."""
    texts = ends.sample.texts()
    joined = sum(bool(_JOINED.search(text)) for text in texts)
    found = listing(ends.columns(0)), listing(ends.columns(1))
    pieces = {piece.strip() for text in texts if "," in text for piece in text.split(",")}
    mingled = JOINED in found and 2 * len(pieces.intersection(texts)) > len(pieces)
    return BRACKETED in found or (None if mingled or 5 * joined > len(texts) else False)


def _among_attributes(table: Table, options: ReadOptions) -> list[Roles]:
    """Columns of pins beside others. A column that shares their names may hold more pins."""
    pins = [c for c in table.having("end") if table.headings[c].lower() not in ("start", "end")]
    if ends := two_ends(table.headings):
        pins = [*ends, *(c for c in pins if c not in ends)]
    else:
        family = [c for c in numbered_columns(table.headings) if table.roles[c] in (None, "end")]
        pins = sorted({*pins, *family, *table.having("vertex")})
    weights = _weight_columns(table, options)
    beside = ends or len(table.index_columns()) + len(pins) < table.width
    if len(pins) < 2 or not (table.is_headed and beside) or set(weights) & set(pins):
        return []
    names, more = table.body.columns(*pins), []
    if len(pins) > 2 and 2 * repeated_pins(names) > len(names.spread):  # e1,e2,e3 above 0 and 1
        return []
    for c in table.having(None, "noun")[:MOST_COLUMNS]:
        if c not in pins + weights and table.column(c).kinds <= names.kinds:
            more += [c] * table.column(c).shares_with(names)
    if more and (options.weight_column == "none" or (options.format and not weights)):
        return [of_pins(sorted(pins + more))]
    return [of_pins(pins)] + [of_pins(sorted(pins + more))] * bool(more)


def pin_columns(table: Table, options: ReadOptions) -> list[Roles]:
    """The columns of pins that headings or lists give. More than one set of them is a doubt."""
    if options.format != "edges" and (named := pin_table_columns(table.headings)):
        found = _under_edge_and_vertex(table, named["edge"], named["vertex"])
        of_lists = found == [(("members", named["vertex"]),)] and not options.format
        if options.transpose or (options.weight_column in ("first", "last") and not of_lists):
            raise MalformedError("its header names the columns, so no option may move them")
        return [(("edge", named["edge"]), ("vertex", named["vertex"]))] if options.format else found
    if ends := two_ends(table.headings):
        if (sides := _are_sides(table.body.columns(*ends))) is not False:
            return [(("tail", ends[0]), ("head", ends[1]))] + [of_pins(ends)] * (not sides)
    elif table.header or table.width > 1 or not options.delimiter:
        lists, ways = _of_lists(table), _among_attributes(table, options)
        rivals = [r for r in ways if table.column(r[0][1]).shares_with(table.column(r[1][1]))]
        return rivals + lists if lists else ways
    return _among_attributes(table, options)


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


def ends_in_decimals(table: Table, rows: Grid) -> bool:
    """Whether the last cells are weights. Beside gaps, pandas spells an id as 3.0 too."""
    if rows.kinds <= {INTEGER, WORD} or rows.sizes.min() < 2 or rows.width < 3:
        return False
    last, rest = rows.split_side(-1)
    if not last.is_numeric or DECIMAL in rest.kinds or is_stamp(last):
        return False
    if DECIMAL in last.kinds:
        return True
    gaps = table.body.width < table.width or EMPTY in table.body.cells
    beside_gaps = (rows.cell_kinds == WHOLE) == (rows.cell_columns >= rows.sizes.min())
    return WHOLE in last.kinds and WHOLE not in rest.kinds and not (gaps or beside_gaps.all())
