"""Edges typed in Python: lists and dicts of pins, taken at their word."""

from collections.abc import Hashable, Mapping, Sequence, Set
from itertools import chain
from typing import TypeGuard, cast

import numpy as np

from certify import Counted, Directed, Hypergraph, MalformedError
from certify.internal import Number, as_list, brief

from ..model import (
    BOTH,
    ByName,
    Draft,
    EdgeWeights,
    Foreign,
    Note,
    build,
    is_integer,
    number_names,
    starts_of,
)
from ..tables import in_order
from .libraries import is_from, pins_and_sides, weights_for

_WEIGHTS_HINT = "leave it out of the edge, and pass the weights as weights=[...]"


def is_by_name(values: object) -> TypeGuard[ByName]:
    return isinstance(values, Mapping) or is_from(values, "pandas", "Series")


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

    directed, splits = {}, {}
    for e, row in enumerate(rows):
        if isinstance(row, Directed):
            for name in (*row.tail, *row.head):
                require_name(name, place(e))
            if not (row.tail and row.head):
                raise MalformedError(f"{place(e)}: a directed edge needs a tail and a head")
            rows[e], directed[e] = pins_and_sides(row)
        elif isinstance(row, Counted):
            rows[e], splits[e] = row.pins, row.split
        elif isinstance(row, Set):
            rows[e] = in_order(row)
        elif not isinstance(row, list | tuple):
            rows[e] = as_list(row, place(e))
    pins = list(chain.from_iterable(rows))
    if not set(map(type, pins)) <= {int, str}:
        for e, row in enumerate(rows):
            for name in row:
                require_name(name, place(e))
    names, positions = number_names(pins)
    starts = starts_of(list(map(len, rows)))
    sides = np.full(len(pins), BOTH, np.uint8) if directed else None
    for e, of_edge in directed.items():
        cast(np.ndarray, sides)[starts[e] : starts[e + 1]] = of_edge
    if weights is None and not directed and _end_in_weights(rows):
        note(f"the last item of each edge was read as a pin; if it is a weight, {_WEIGHTS_HINT}")
    given = weights_for(ids, weights)
    return Draft(names, starts, positions, given, place, False, sides, splits=splits)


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
        for e in range(len(draft.starts) - 1):
            seen: set[int] = set()
            for v in draft.pins[draft.starts[e] : draft.starts[e + 1]].tolist():
                if v in seen:
                    name = brief(draft.names[v])
                    hint = f"; if it is a weight, {_WEIGHTS_HINT}" if len(seen) == 2 else ""
                    if set(draft.names[:3]) <= {0, 1}:
                        hint = "; for a dense matrix, use read_hypergraph(edges, format='matrix')"
                    raise MalformedError(
                        f"{draft.place(e)}: pin {name} is repeated{hint}"
                    ) from None
                seen.add(v)
        raise
