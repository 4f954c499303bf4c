"""Edges typed in Python: lists and dicts of pins, taken at their word."""

import sys
from collections.abc import Hashable, Mapping, Sequence, Set
from itertools import chain
from typing import TypeGuard

import numpy as np

from certify import Counted, Directed, Hypergraph, MalformedError, Vector
from certify.internal import Number, as_list, as_vector, brief, require_length

from ..model import (
    BOTH,
    HEAD,
    TAIL,
    ByName,
    Draft,
    EdgeWeights,
    Foreign,
    Note,
    build,
    is_integer,
    number_names,
    repeated,
    starts_of,
)
from ..tables import in_order

_WEIGHTS_HINT = "leave it out of the edge, and pass the weights as weights=[...]"


def is_from(value: object, module: str, name: str) -> bool:
    """Whether the value is of that class. If its module is not loaded, it cannot be."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_by_name(values: object) -> TypeGuard[ByName]:
    return isinstance(values, Mapping) or is_from(values, "pandas", "Series")


def weights_for(ids: Sequence[Hashable], weights: Foreign) -> Vector:
    """The caller's weights: a list in the order of the edges, or a dict by edge."""
    if is_by_name(weights):
        given, known = dict(weights.items()), set(ids)
        for name in (name for name in given if name not in known):
            raise MalformedError(f"weights: no edge is called {brief(name)}")
        for name in (name for name in ids if name not in given):
            raise MalformedError(f"weights: the edge {brief(name)} has none")
        if len(given) < len(list(weights.items())):
            raise MalformedError("weights: an edge is named twice")
        weights = [given[name] for name in ids]
    vector = as_vector(weights, "weights")
    require_length(vector, len(ids), "weights", "edges")
    return vector


def listed_draft(
    ids: Sequence[Hashable],
    edges: list[Foreign],
    weights: EdgeWeights | None,
    nodes: Sequence[Hashable] = (),
) -> Draft:
    """Each edge is its pins, a ``Directed`` or a ``Counted``. A repeat within one side stays."""
    rows, directed, splits = list(edges), {}, {}
    for e, edge in enumerate(edges):
        if isinstance(edge, Directed):
            tail, head = set(edge.tail), set(edge.head)
            rows[e] = [*edge.tail, *(pin for pin in edge.head if pin not in tail)]
            directed[e] = [TAIL * (pin in tail) + HEAD * (pin in head) for pin in rows[e]]
        elif isinstance(edge, Counted):
            rows[e], splits[e] = edge.pins, edge.split
    names, pins = number_names(list(chain.from_iterable(rows)), nodes)
    draft = Draft(nodes or names, starts_of(list(map(len, rows))), pins, splits=splits)
    draft.weights = None if weights is None else weights_for(ids, weights)
    if directed:
        sides = (directed.get(e) or [BOTH] * len(row) for e, row in enumerate(rows))
        draft.sides = np.fromiter(chain.from_iterable(sides), np.uint8)
    return draft


def from_lists(edges: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    if isinstance(edges, str | bytes) or hasattr(edges, "__fspath__"):
        raise MalformedError("edges: expected edges, not text; read_problem() reads a file")
    if isinstance(edges, Set) and weights is not None:
        raise MalformedError("edges: a set has no order for the weights to follow; give a list")
    rows: list[Foreign]
    if is_by_name(edges):
        ids, rows = [name for name, _ in edges.items()], [edge for _, edge in edges.items()]
    else:
        rows = list(edges) if isinstance(edges, Set) else as_list(edges, "edges")
        ids = list(range(len(rows)))

    def place(e: int) -> str:
        return f"edges[{brief(ids[e])}]"

    pins = list(rows)
    for e, row in enumerate(rows):
        if isinstance(row, Directed):
            if not (row.tail and row.head):
                raise MalformedError(f"{place(e)}: a directed edge needs a tail and a head")
            pins[e] = row.tail + row.head
        elif isinstance(row, Counted):
            pins[e] = row.pins
        elif not isinstance(row, list | tuple):
            pins[e] = rows[e] = in_order(row) if isinstance(row, Set) else as_list(row, place(e))
    if not set(map(type, chain.from_iterable(pins))) <= {int, str}:
        for e, row in enumerate(pins):
            for name in row:
                require_name(name, place(e))
    draft = listed_draft(ids, rows, weights)
    draft.place, draft.declared = place, False
    if weights is None and draft.sides is None and _end_in_weights(pins):
        note(f"the last item of each edge was read as a pin; if it is a weight, {_WEIGHTS_HINT}")
    return draft


def _end_in_weights(rows: list[Sequence[Foreign]]) -> bool:
    """Whether these are like NetworkX's (u, v, w): numbers after pins of another kind."""
    if not rows or min(map(len, rows)) < 3:
        return False
    last = [row[-1] for row in rows]
    if not all(isinstance(item, Number) and not isinstance(item, str) for item in last):
        return False
    others = [item for row in rows[:1000] for item in row[:-1]]
    numbers = [item for item in others if isinstance(item, Number) and not isinstance(item, str)]
    if not numbers or (len(rows) > 2 and len(set(last)) == 1):
        return True
    if all(map(is_integer, numbers)):
        return not all(map(is_integer, last))
    return all(item % 1 == 0 for item in numbers) and any(item % 1 for item in last)


def require_name(name: Hashable, place: str) -> None:
    try:
        hash(name)
    except TypeError:
        hint = f"; if it holds a weight, {_WEIGHTS_HINT}" if isinstance(name, dict) else ""
        raise MalformedError(
            f"{place}: {brief(name)} is not hashable, so not a name{hint}"
        ) from None
    if isinstance(name, str | tuple) or is_integer(name):
        return
    if name is None or isinstance(name, bool | np.bool_) or str(name) in ("nan", "<NA>", "NaT"):
        raise MalformedError(f"{place}: {brief(name)} cannot be the name of a vertex")


def require_tidy(draft: Draft) -> Hypergraph:
    """Edges typed in Python are taken at their word: only readers tidy up."""
    try:
        return build(draft)
    except MalformedError:
        edge = draft.pin_edge
        for p in np.flatnonzero(repeated(edge * len(draft.names) + draft.pins)):
            e, name = int(edge[p]), brief(draft.names[draft.pins[p]])
            hint = f"; if it is a weight, {_WEIGHTS_HINT}" if p == draft.starts[e] + 2 else ""
            if set(draft.names[:3]) <= {0, 1}:
                hint = "; for a dense matrix, use read_hypergraph(edges, format='matrix')"
            raise MalformedError(f"{draft.place(e)}: pin {name} is repeated{hint}") from None
        raise
