"""Which column of a table names the vertices, and which has their values or labels."""

from collections.abc import Iterable

from certify import Hypergraph, MalformedError
from certify.internal import brief

from ..._read_options import SIDE_ROLES, quoted
from ..sources import Source
from ..tables import WORD, Table
from .keyed import is_vertex

_MOST_COLUMNS = 20  # that are tried as names


def _ask(doubt: str, ways: Iterable[str]) -> MalformedError:
    options = " or ".join(f"--columns {quoted(way)}" for way in ways)
    return MalformedError(f"{doubt}; give {options}")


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


def _stated(source: Source, table: Table) -> dict[str, int]:
    """What --columns says. A plain file beside the one that it was meant for stays plain."""
    stated = source.options.stated(SIDE_ROLES)
    known = {*map(str.casefold, table.headings), *(str(c + 1) for c in range(table.width))}
    if table.width < 3 and not all(column.casefold() in known for _, column in stated):
        return {}
    found = table.find_all(stated, source.note)
    return {"name" if name == "name" else "value": c for name, c in found}


def _value_column(table: Table, name: int | None, headed: list[int]) -> int:
    data = [c for c in range(table.width) if c not in table.index_columns() and c != name]
    others = [c for c in data if table.roles[c] not in ("name", "vertex")]
    for found in (headed, others):
        if len(found) == 1:
            return found[0]
    if table.header and len(data) > (2 if name is None else 1):
        ways = (f"value={table.spelled(c)}" for c in (headed or others or data)[-4:])
        raise _ask(f"its header {brief(table.header)} does not tell where the values are", ways)
    return (others or data or [0])[-1]


def name_and_value(
    source: Source, table: Table, graph: Hypergraph | None, headed: list[int]
) -> tuple[int | None, int]:
    """The column of names, if there is one, and of values. Those ``headed`` are called values."""
    given = _stated(source, table)
    name = given.get("name")
    value = given["value"] if "value" in given else _value_column(table, name, headed)
    if name is not None or graph is None or table.width < 2:
        return name, value
    found = _possible_names(table, graph, value) if table.header else [int(value == 0)]
    if len({table.column(c).cells.tobytes() for c in found}) > 1:
        ways = (f"name={table.spelled(c)},value={table.spelled(value)}" for c in found)
        raise _ask("several columns may name the vertices", ways)
    return (found[0] if found else None), value
