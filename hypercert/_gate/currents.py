"""η as solvers really give it, from Python objects and from files."""

import json
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from certify import Hypergraph, MalformedError, PinVector, Problem, Vector
from certify.internal import (
    FilePath,
    Number,
    Numbers,
    Positions,
    as_list,
    brief,
    first_repeat,
    require_within,
)

from .._io import (
    NotFiniteError,
    Row,
    Snapshot,
    Source,
    WrongLengthError,
    array_matrix,
    exact_values,
    for_side_file,
    lookup,
    number_rows,
    opened,
    parse_column,
    role,
    vertex_position,
)
from .._read_options import ReadOptions
from .answers import Unusable

# By pin, by edge and then pin, by (edge, vertex name), or as an edges-by-vertices matrix.
Dual: TypeAlias = (
    Numbers
    | Iterable[Numbers]
    | Mapping[tuple[int, Hashable], Number]
    | PinVector
    | FilePath
    | None
)


def as_dual(
    problem: Problem, eta: Dual | Snapshot, options: ReadOptions | None = None
) -> PinVector | Unusable | None:
    """η from an object or a path, less anything that it puts outside the pins."""
    if eta is None:
        return None
    try:
        if isinstance(eta, str | os.PathLike | Snapshot):
            with opened(eta, for_side_file(options)) as source:
                if source.is_json:
                    return _from_json(problem.hypergraph, source.text)
                return _from_table(problem.hypergraph, source)
        return _from_object(problem.hypergraph, eta)
    except NotFiniteError as error:
        return Unusable("eta_finite", str(error))
    except WrongLengthError as error:
        return Unusable("eta_shape", str(error))


def _from_object(graph: Hypergraph, eta: Any) -> PinVector:
    if isinstance(eta, PinVector):
        return _on_pins(graph, eta.edge, eta.vertex, eta.value)
    if hasattr(eta, "tocoo"):
        if eta.shape != (graph.m, graph.n):
            raise WrongLengthError(f"its shape is {eta.shape}, not {(graph.m, graph.n)}")
        exact_values(eta.tocoo().data, "eta")  # NaN makes it unusable, and is no input error.
        matrix = array_matrix(eta)
        return _on_pins(graph, matrix.row, matrix.column, matrix.exact(np.arange(len(matrix.row))))
    if isinstance(eta, Mapping):
        if not all(isinstance(key, tuple) and len(key) == 2 for key in eta):
            raise MalformedError("eta: the keys of a dict must be (edge, vertex name)")
        vertices = [_position(graph, name) for _, name in eta]
        return _on_pins(graph, [e for e, _ in eta], vertices, exact_values([*eta.values()], "eta"))
    if isinstance(eta, np.ndarray):
        values = exact_values(np.asarray(eta).ravel(), "eta")
        return _laid_out(graph, values, matrix=eta.shape == (graph.m, graph.n))
    items = as_list(eta, "eta")
    if not (items and all(isinstance(item, list | tuple | np.ndarray) for item in items)):
        return _laid_out(graph, exact_values(items, "eta"), matrix=False)
    values = exact_values(list(chain.from_iterable(items)), "eta")
    return _laid_out(graph, values, _is_matrix(graph, [len(item) for item in items]))


def _position(graph: Hypergraph, name: Hashable) -> int:
    try:
        return vertex_position(graph, name)
    except MalformedError as error:
        raise WrongLengthError(str(error)) from None


def _is_matrix(graph: Hypergraph, widths: list[int]) -> bool:
    return widths == [graph.n] * graph.m and sum(widths) != len(graph.pins)


def _laid_out(graph: Hypergraph, values: Vector, matrix: bool) -> PinVector:
    """One value a pin in the order of the edges, or one for every edge and vertex."""
    if matrix:
        values = Vector(
            values.numerators[graph.pin_edge * graph.n + graph.pins], values.denominator
        )
    if len(values) != len(graph.pins):
        raise WrongLengthError(f"it has {len(values):,} values, for {len(graph.pins):,} pins")
    return PinVector(graph.pin_edge, graph.pins, values)


def _on_pins(
    graph: Hypergraph,
    edge: Sequence[int] | Positions,
    vertex: Sequence[int] | Positions,
    values: Vector,
) -> PinVector:
    if not len(edge) == len(vertex) == len(values):
        raise WrongLengthError("its edges, vertices and values differ in number")
    for name, places, size in (("edge", edge, graph.m), ("vertex", vertex, graph.n)):
        for place in places:
            if not (isinstance(place, int | np.integer) and 0 <= place < size):
                raise WrongLengthError(f"there is no {name} at position {brief(place)}")
    edge, vertex = np.array(edge, dtype=np.int64), np.array(vertex, dtype=np.int64)
    if (i := first_repeat(edge, vertex)) is not None:
        raise WrongLengthError(f"it has two values at edge {edge[i]}, vertex {vertex[i]}")
    kept = graph.has_pins(edge, vertex)
    return PinVector(edge[kept], vertex[kept], Vector(values.numerators[kept], values.denominator))


def _from_json(graph: Hypergraph, text: str) -> PinVector:
    # Not the checker's strict parser: NaN must get through, to be reported as such.
    try:
        top = json.loads(text, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise MalformedError(f"not valid JSON: {error}") from None
    if isinstance(top, list):
        return _from_object(graph, top)
    top = top.get("eta", top)  # A whole certificate will do.
    if not isinstance(top, dict) or top.keys() != {"edge", "vertex", "value"}:
        raise MalformedError("expected a list, or an object with edge, vertex and value")
    value, over = top["value"], 1
    if isinstance(value, dict) and value.keys() == {"over", "values"}:
        value, over = value["values"], value["over"]
    values = exact_values(as_list(value, "value"), "value")
    values = Vector(Vector(values.numerators, over, place="value"), values.denominator)
    return _on_pins(graph, as_list(top["edge"], "edge"), as_list(top["vertex"], "vertex"), values)


def _from_table(graph: Hypergraph, source: Source) -> PinVector:
    header, rows, delimiter = number_rows(source)
    if named := _named_columns(header):
        rows = [(line, [row[c] for c in named if c < len(row)]) for line, row in rows]
    elif not header:
        rows = _without_counters(source, rows, len(graph.pins))
    if named or _lists_pins(graph, header, [cells for _, cells in rows]):
        lines, edges, vertices, texts = [], [], [], []
        for line, cells in rows:
            if len(cells) != 3 or (e := _whole(cells[0])) is None:
                raise MalformedError(f"line {line}: expected edge,vertex,value, not {brief(cells)}")
            if (v := lookup(graph, cells[1])) is None and (number := _whole(cells[1])) is not None:
                v = lookup(graph, str(number))
            if v is None:
                raise WrongLengthError(f"line {line}: no vertex is called {brief(cells[1])}")
            lines.append(line)
            edges.append(e)
            vertices.append(v)
            texts.append(cells[2])
        return _on_pins(graph, edges, vertices, parse_column(source, texts, lines, delimiter))
    widths = [len(cells) for _, cells in rows]
    require_within("pins", sum(widths), "its numbers")
    texts = [cell for _, cells in rows for cell in cells]
    lines = [line for line, cells in rows for _ in cells]
    values = parse_column(source, texts, lines, delimiter)
    return _laid_out(graph, values, _is_matrix(graph, widths))


def _named_columns(header: list[str]) -> list[int]:
    """Where the edge, the vertex and the value stand, if the header tells."""
    roles = {c: role(heading) for c, heading in enumerate(header) if heading}
    edge, vertex, value = ([c for c in roles if roles[c] == r] for r in ("edge", "vertex", "value"))
    value = value or [c for c in roles if c not in edge + vertex]
    return edge + vertex + value if len(edge) == len(vertex) == len(value) == 1 else []


def _without_counters(source: Source, rows: list[Row], pins: int) -> list[Row]:
    """Less the heading 0 or the index that pandas adds. Only the count of pins tells them apart."""
    if len(rows) == pins + 1 and rows[0][1] == ["0"] and all(len(row) == 1 for _, row in rows):
        source.note(f"line {rows[0][0]} was skipped as the heading that pandas writes")
        return rows[1:]
    if len(rows) == pins and all(row[:-1] == [str(i)] for i, (_, row) in enumerate(rows)):
        return [(line, row[1:]) for line, row in rows]
    return rows


def _whole(cell: str) -> int | None:
    """A position, also as NumPy writes one beside floats: 3.000e+00."""
    try:
        number = float(cell)
    except ValueError:
        return None
    return int(number) if number.is_integer() and 0 <= number < 2**53 else None


def _lists_pins(graph: Hypergraph, header: list[str], rows: list[list[str]]) -> bool:
    """Whether the rows are edge,vertex,value, and not one edge's values each."""
    if len(header) == 3 and header[0].lower().startswith("edge"):
        return True
    if [len(cells) for cells in rows] in (graph.sizes.tolist(), [graph.n] * graph.m):
        return False
    return len(rows) > 1 and all(len(cells) == 3 and _whole(cells[0]) is not None for cells in rows)
