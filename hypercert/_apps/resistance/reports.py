"""What ``response`` shows of one pair, or of a file of them."""

import math
from collections.abc import Callable, Hashable

from gmpy2 import mpq

from certify import Hypergraph
from certify.internal import interval

from ..._io import Row, as_cell, lookup, name_texts, unknown_vertex
from ..._show import Scene
from ..common import Cells, Report, shown_bar, worst_status
from .pairs import Response

Pair = tuple[Hashable, Hashable]


def response_report(graph: Hypergraph, found: Response, scene: Scene | None, exact: bool) -> Report:
    row = _row(found, _spellings(graph), exact)
    is_point = found.lower == found.upper
    facts: dict[str, object] = {key: row[key] for key in ("lower", "upper", "exact") if key in row}
    facts["gap"] = "0" if is_point else shown_bar(mpq(found.upper) - mpq(found.lower))
    if is_point and len(str(found.lower)) <= 80:
        line = f"response  exactly {found.lower}"
    else:
        line = f"response  in [{row['lower']}, {row['upper']}]"
    return Report(found.status, _header(exact), [row], facts, [line], scene=scene)


def pairs_report(
    graph: Hypergraph,
    path: str,
    typed: list[Row],
    respond: Callable[[list[Pair]], list[Response]],
    exact: bool,
) -> Report:
    """A row for each row of the file. ``respond`` gets the pairs whose vertices are known."""
    header = _header(exact)
    rows: dict[int, Cells] = {}
    pairs = {}
    for line, cells in typed:
        u, v = ends = [lookup(graph, cell) for cell in cells]
        if u is None or v is None:
            message = unknown_vertex(graph, cells[ends.index(None)])
            rows[line] = dict.fromkeys(header) | {"u": as_cell(cells[0]), "v": as_cell(cells[1])}
            rows[line] |= {"status": "error", "error": message}
        else:
            pairs[line] = graph.names[u], graph.names[v]
    statuses, spellings = ["error"] * len(rows), _spellings(graph)
    for line, response in zip(pairs, respond(list(pairs.values())), strict=True):
        rows[line] = _row(response, spellings, exact)
        statuses.append(response.status)
    errors = [
        f"{path}: line {line}: {row['error']}" for line, row in rows.items() if "error" in row
    ]
    lines = [f"pairs     {statuses.count('certified')} of {len(typed)} certified"]
    table = [rows[line] for line, _ in typed]
    return Report(worst_status(statuses), header, table, {}, lines, errors)


def _header(exact: bool) -> list[str]:
    return ["u", "v", "lower", "upper", "status"] + ["exact"] * exact


def _spellings(graph: Hypergraph) -> dict[Hashable, str]:
    return dict(zip(graph.names, name_texts(graph.names), strict=True))


def _row(found: Response, spellings: dict[Hashable, str], exact: bool) -> Cells:
    infinite = found.lower == math.inf
    lower, upper = ("inf", "inf") if infinite else interval(found.lower, found.upper)
    row: Cells = {"u": spellings[found.u], "v": spellings[found.v], "lower": lower, "upper": upper}
    row["status"] = found.status if found.message is None else "error"
    if found.message is not None:
        row["error"] = found.message
    if exact:
        row["exact"] = str(found.lower) if lower and found.lower == found.upper else None
    return row
