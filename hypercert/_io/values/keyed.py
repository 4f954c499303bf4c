"""A table about known vertices: its headings, its column of names, and whom each row is about."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import SIDE_ROLES
from ..model import UnorderedHypergraph, lookup, repeated, unknown_vertex
from ..sources import Doubt, Source
from ..tables import INTEGER, WORD, Grid, Table, counts_up, note_skipped, role

NO_VERTEX = "; it names no vertex, and is taken for a header"
_MOST_HEADINGS = 5
_MOST_COLUMNS = 20  # that are tried as names


def is_vertex(graph: Hypergraph | None, text: str) -> bool:
    return graph is not None and lookup(graph, text) is not None


def spans(column: Grid, count: int) -> bool:
    """Whether a column is so long with its blank rows, which may be missing cells."""
    return column.width == 1 and bool(column.lines[-1] - column.lines[0] + 1 == count)


def counts_columns(grid: Grid, r: int, graph: Hypergraph | None) -> bool:
    """Whether a row is the ``0`` or ``0,1`` that pandas puts above columns with no names."""
    cells, below = grid.row(r), grid.rows(r + 1)
    below_header = r > 0 and grid.sizes[r - 1] == len(cells) and role(grid.row(r - 1)[0])
    if graph is None or below_header or not counts_up(cells, below.width):
        return False
    if len(below) == graph.n or len(cells) == 1:
        return len(below) == graph.n
    names = below.columns(0)
    if is_vertex(graph, "0"):
        return 0 in names.cells and len(below) > 1
    return WORD in names.kinds or INTEGER not in below.columns(1).kinds or len(cells) > 2


def with_headings(source: Source, table: Table, is_heading: Callable[[int], bool]) -> Table:
    """The table with its titles gone, and its header apart."""
    if table.header is not None:
        return table
    grid, count, stated = table.body, 0, source.options.stated(SIDE_ROLES)
    while count < min(_MOST_HEADINGS, len(grid)) and is_heading(count):
        count += 1
    count = table.header_row([column for _, column in stated]) or count
    for r in range(count):
        if not any(map(role, grid.row(r))) and not table.quoted:
            note_skipped(source, grid.rows(r), 1, NO_VERTEX if grid.sizes[r] > 1 else "")
    table = table.under(count)
    # Between spaces, `Demand vector` is a title, though it has a word for each column.
    vague = table.is_spaced and not table.having("name", "vertex", "noun", "index")
    named = stated or table.body.width == 1
    if len(table.headings) < table.body.width or table.has_sentence or (vague and not named):
        return replace(table, header=[])
    return table


def which_columns(why: str, columns: Iterable[str]) -> Doubt:
    return Doubt(why, *({"columns": text} for text in columns))


def _possible_names(table: Table, graph: Hypergraph, value: int) -> list[int]:
    """A data frame's index holds the names only if no other column does."""
    others = [c for c in range(table.width) if c != value and table.roles[c] != "value"]
    known = {
        c: [is_vertex(graph, text) for text in table.column(c).sample.texts()]
        for c in others[:_MOST_COLUMNS]
    }
    if headed := [c for c in known if table.roles[c] in ("name", "vertex")]:
        return [c for c in headed if all(known[c])] or headed
    index = table.index_columns()[-1:]
    if index and WORD in table.column(index[0]).kinds and any(known.get(index[0], ())):
        return index
    plain = [c for c in known if table.roles[c] != "index"]
    if before := [c for c in plain if c < value and any(known[c])]:
        return before
    after = [c for c in plain if c > value and all(known[c]) and not table.column(c).repeats]
    # Failing those, a column that is wrong will give an error that names the cell.
    return index + after or [c for c in plain if c < value or any(known[c])][:1]


def stated_columns(source: Source, table: Table) -> dict[str, int]:
    """What --columns says. A plain file beside the one that it was meant for stays plain."""
    stated = source.options.stated(SIDE_ROLES)
    known = {*map(str.casefold, table.headings), *(str(c + 1) for c in range(table.width))}
    if table.width < 3 and not all(column.casefold() in known for _, column in stated):
        return {}
    found = table.find_all(stated, source.guess)
    return {"name" if name == "name" else "value": c for name, c in found}


def data_columns(table: Table) -> list[int]:
    """Those that are no data frame's index."""
    return list(range(len(table.index_columns()), table.width))


def _value_column(table: Table, name: int | None, headed: list[int]) -> int:
    data = [c for c in data_columns(table) if c != name]
    others = [c for c in data if table.roles[c] not in ("name", "vertex")]
    for found in (headed, others):
        if len(found) == 1:
            return found[0]
    if table.header and len(data) > (2 if name is None else 1):
        ways = (f"value={table.spelled(c)}" for c in (headed or others or data)[-4:])
        raise which_columns(
            f"its header {brief(table.header)} does not tell where the values are", ways
        )
    return (others or data or [0])[-1]


def name_and_value(
    source: Source, table: Table, graph: Hypergraph | None, headed: list[int]
) -> tuple[int | None, int]:
    """The column of names, if there is one, and of values. Those ``headed`` are called values."""
    given = stated_columns(source, table)
    name = given.get("name")
    value = given["value"] if "value" in given else _value_column(table, name, headed)
    if name is not None or graph is None or table.width < 2:
        return name, value
    found = _possible_names(table, graph, value) if table.header else [int(value == 0)]
    if len({table.column(c).cells.tobytes() for c in found}) > 1:
        ways = (f"name={table.spelled(c)},value={table.spelled(value)}" for c in found)
        raise which_columns("several columns may name the vertices", ways)
    rivals = [c for c in data_columns(table) if c not in found and table.column(c).is_numeric]
    if table.header and len(rivals) > 1 and value not in [*headed, given.get("value")]:
        ways = (f"value={table.spelled(c)}" for c in rivals)
        raise which_columns("several columns may hold the values", ways)
    return (found[0] if found else None), value


def numbers_rows(column: Grid) -> bool:
    """Whether it counts from 0 as pandas does, or from 1 as R does, in numbers or in texts."""
    return column.texts() in (list(map(str, range(i, i + len(column)))) for i in (0, 1))


def names_at(source: Source, table: Table, c: int | None, graph: Hypergraph | None) -> Grid | None:
    """The column, unless it is an index that only numbers a row for each vertex."""
    if c is None:
        return None
    column = table.column(c)
    if graph is None or table.roles[c] != "index" or len(column) != graph.n:
        return column
    if not numbers_rows(column) or all(is_vertex(graph, text) for text in column.texts()):
        return column
    source.guess("its index only numbers the rows, which were taken in the order of the vertices")
    return None


def require_known_order(graph: Hypergraph, noun: str) -> None:
    if isinstance(graph, UnorderedHypergraph):
        raise MalformedError(
            f"the vertex ids have gaps or are out of order, so one {noun} a line is ambiguous; "
            f"give name,{noun} rows"
        )


def positions_of(graph: Hypergraph, names: Grid, hint: str = "") -> np.ndarray:
    """The position of the vertex that each cell names."""
    known, cells = graph.names, names.cells
    if isinstance(known, range) and known.step == 1 and cells.min(initial=0) >= 0:
        positions = np.where((known.start <= cells) & (cells < known.stop), cells - known.start, -1)
    else:
        found = (lookup(graph, text) for text in names.texts())
        positions = np.fromiter((-1 if v is None else v for v in found), np.int64, len(cells))
    for r in np.flatnonzero(positions < 0):
        raise MalformedError(f"{names.place(r)}: {unknown_vertex(graph, names.row(r)[0])}{hint}")
    return positions


def require_distinct(names: Grid, keys: np.ndarray, hint: str) -> None:
    """Refuse two rows with one key, which is what their names stand for."""
    for r in np.flatnonzero(repeated(keys)):
        name, first = brief(names.row(r)[0]), names.place(np.argmax(keys == keys[r]))
        raise MalformedError(f"{names.place(r)}: the name {name} is repeated from {first}{hint}")
