"""What ``response`` shows of one pair, or of a file of them."""

from collections.abc import Callable, Hashable, Sequence

from gmpy2 import mpq

from certify import Hypergraph

from ..._io import Row, as_cell, lookup, name_texts, unknown_vertex
from ..common import Column, Report, shown_bar
from .results import Response, Responses

Pair = tuple[Hashable, Hashable]


def response_report(graph: Hypergraph, found: Response, exact: bool) -> Report:
    spellings = dict(zip(graph.names, name_texts(graph.names), strict=True))
    columns = {"u": [spellings[found.u]], "v": [spellings[found.v]], **_columns([found], exact)}
    facts: dict[str, object] = {
        key: columns[key][0] for key in ("lower", "upper", "exact") if key in columns
    }
    lower, upper = found.lower, found.upper
    facts["gap"] = (
        shown_bar(upper - lower) if isinstance(lower, mpq) and isinstance(upper, mpq) else "0"
    )
    return Report(found.status, columns, facts, found._findings(), scene=found._scene)


def pairs_report(
    graph: Hypergraph,
    path: str,
    typed: list[Row],
    respond: Callable[[list[Pair]], list[Response]],
    exact: bool,
) -> Report:
    """A row for each row of the file. ``respond`` gets the pairs whose vertices are known."""
    spellings = name_texts(graph.names)
    by_row, pairs, shown = {}, {}, []
    for i, (_, cells) in enumerate(typed):
        u, v = ends = [lookup(graph, cell) for cell in cells]
        if u is None or v is None:
            message = unknown_vertex(graph, cells[ends.index(None)])
            by_row[i] = Response(cells[0], cells[1], "error", message=message)
            shown.append((as_cell(cells[0]), as_cell(cells[1])))
        else:
            pairs[i] = graph.names[u], graph.names[v]
            shown.append((spellings[u], spellings[v]))
    by_row.update(zip(pairs, respond(list(pairs.values())), strict=True))
    found = Responses(by_row[i] for i in range(len(typed)))
    columns = {"u": [u for u, _ in shown], "v": [v for _, v in shown], **_columns(found, exact)}
    failed = {i: r.message for i, r in enumerate(found) if r.message is not None}
    errors = [f"{path}: line {typed[i][0]}: {message}" for i, message in failed.items()]
    return Report(found._status(), columns, {}, found._findings(), (), errors, failed)


def _columns(found: Sequence[Response], exact: bool) -> dict[str, Column]:
    ends = [r._ends() for r in found]
    columns: dict[str, Column] = {
        "lower": [lower for lower, _ in ends],
        "upper": [upper for _, upper in ends],
        "status": [r.status if r.message is None else "error" for r in found],
    }
    if exact:
        is_point = (r.lower is not None and r.lower == r.upper for r in found)
        columns["exact"] = [
            str(r.lower) if p else None for r, p in zip(found, is_point, strict=True)
        ]
    return columns
