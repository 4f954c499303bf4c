"""The objects of other libraries: XGI, HyperNetX, NetworkX, and matrices for linear systems."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import cast

import numpy as np

from certify import Directed, MalformedError, Vector
from certify.internal import Numbers, as_list, as_vector, brief, require_length

from ..model import (
    BOTH,
    HEAD,
    TAIL,
    Draft,
    EdgeWeights,
    Foreign,
    Matrix,
    Note,
    Tabular,
    array_matrix,
    as_square,
    counted,
    exact_items,
    nonzero,
    number_names,
    starts_of,
    with_infinity,
)


def is_from(value: object, module: str, name: str) -> bool:
    """Whether the value is of that class. If its module is not loaded, it cannot be."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def weights_for(ids: Sequence[Hashable], weights: Foreign) -> Vector | None:
    """The caller's weights: a list in the order of the edges, or a dict by edge."""
    if weights is None:
        return None
    if isinstance(weights, Mapping) or is_from(weights, "pandas", "Series"):
        known = set(ids)
        for name in (name for name, _ in weights.items() if name not in known):
            raise MalformedError(f"weights: no edge is called {brief(name)}")
        for name in (name for name in ids if name not in weights):
            raise MalformedError(f"weights: the edge {brief(name)} has none")
        weights = [weights[name] for name in ids]
    vector = as_vector(weights, "weights")
    require_length(vector, len(ids), "weights", "edges")
    return vector


def pins_and_sides(edge: Directed) -> tuple[list[Hashable], list[int]]:
    """Each pin of an edge once, with its sides. A repeat within one side stays."""
    tail, head = set(edge.tail), set(edge.head)
    only_head = [pin for pin in edge.head if pin not in tail]
    sides = [BOTH if pin in head else TAIL for pin in edge.tail] + [HEAD] * len(only_head)
    return [*edge.tail, *only_head], sides


def _draft(
    nodes: Iterable[Hashable],
    edges: Mapping[Hashable, Iterable[Hashable] | Directed],
    weights: EdgeWeights | None,
) -> Draft:
    """The pins of an edge come in the order of the vertices, as a set has none of its own."""
    names, ids = list(nodes), list(edges)
    position = {name: v for v, name in enumerate(names)}
    sides = None
    if any(isinstance(edge, Directed) for edge in edges.values()):
        listed = (
            pins_and_sides(e if isinstance(e, Directed) else Directed(e, e)) for e in edges.values()
        )
        paired = [
            sorted(zip(map(position.__getitem__, pins), on, strict=True)) for pins, on in listed
        ]
        rows = [[v for v, _ in row] for row in paired]
        sides = np.array([side for row in paired for _, side in row], np.uint8)
    else:
        rows = [
            sorted(map(position.__getitem__, cast(Iterable[Hashable], e))) for e in edges.values()
        ]
    pins, starts = np.fromiter(chain.from_iterable(rows), np.int64), starts_of(list(map(len, rows)))
    values = weights_for(ids, weights)
    return Draft(names, starts, pins, values, lambda e: f"edge {brief(ids[e])}", sides=sides)


def _xgi_weights(graph: Foreign, weights: EdgeWeights | None) -> EdgeWeights:
    return [graph.edges[e].get("weight", 1) for e in graph.edges] if weights is None else weights


def _from_xgi(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    return _draft(graph.nodes, graph.edges.members(dtype=dict), _xgi_weights(graph, weights))


def _hypernetx_edges(graph: Foreign) -> Mapping[Hashable, Iterable[Hashable] | Directed]:
    """It has no direction of its own, but keeps that of a HIF file as a property of each pin."""
    table = graph.incidences.to_dataframe
    stated = table["direction"].tolist() if "direction" in table else [None] * len(table)
    others = table["misc_properties"].tolist() if "misc_properties" in table else [{}] * len(table)
    sides: dict[Hashable, dict[object, list[Hashable]]] = {e: {} for e in graph.incidence_dict}
    for (e, v), side, more in zip(table.index, stated, others, strict=True):
        side = side if isinstance(side, str) else (more or {}).get("direction")
        sides[e].setdefault(side if side in ("tail", "head") else None, []).append(v)
    for e in (e for e, pins in sides.items() if None in pins and len(pins) > 1):
        raise MalformedError(
            f"edge {brief(e)}: some of its pins have a direction, and some have none"
        )
    return {
        e: pins.get(None, [])
        if pins.keys() <= {None}
        else Directed(pins.get("tail", []), pins.get("head", []))
        for e, pins in sides.items()
    }


def _from_hypernetx(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    edges = _hypernetx_edges(graph) if graph.incidence_dict else {}
    if edges and (odd := int((graph.incidences.to_dataframe["weight"] != 1).sum())):
        note(f"ignored {counted(odd, 'incidence weight')}: only edges have weights")
    if weights is None and edges:
        table = graph.edges.to_dataframe
        own = dict(zip(table.index, table["weight"].tolist(), strict=True))
        weights = [own[e] for e in edges]
    draft = _draft(number_names(list(graph.nodes))[0], edges, weights)
    draft.declared = False  # It keeps no order of the user's.
    return draft


def _from_networkx(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    if weights is None:
        weights = [weight for _, _, weight in graph.edges(data="weight", default=1)]
    if graph.is_directed():
        return _draft(graph.nodes, {e: Directed(e[:1], e[1:2]) for e in graph.edges}, weights)
    return _draft(graph.nodes, {e: set(e[:2]) for e in graph.edges}, weights)


def from_network(graph: Foreign, note: Note) -> Draft | None:
    """A NetworkX graph with its capacities as weights, if it has any."""
    if not is_from(graph, "networkx", "Graph"):
        return None
    edges = list(graph.edges(data="capacity"))
    if all(capacity is None for _, _, capacity in edges):
        return None
    infinite = np.array([capacity in (None, np.inf) for _, _, capacity in edges])
    finite = [edges[e] for e in np.flatnonzero(~infinite)]
    values = exact_items([c for _, _, c in finite], lambda e: f"edge {brief(finite[e][:2])}")
    weights, infinity = with_infinity(values, infinite)
    return replace(_from_networkx(graph, weights, note), infinity=infinity)


def _from_directed_xgi(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    edges = {e: Directed(*sides) for e, sides in graph.edges.dimembers(dtype=dict).items()}
    return _draft(graph.nodes, edges, _xgi_weights(graph, weights))


_ADAPTERS = [
    ("xgi", "DiHypergraph", _from_directed_xgi),
    ("xgi", "Hypergraph", _from_xgi),
    ("hypernetx", "Hypergraph", _from_hypernetx),
    ("networkx", "Graph", _from_networkx),
]


def from_library(value: object, weights: EdgeWeights | None, note: Note) -> Draft | None:
    """The value's hypergraph if it is a library's graph. Weights, if given, replace its own."""
    for module, name, adapter in _ADAPTERS:
        if is_from(value, module, name):
            return adapter(value, weights, note)
    return None


def square_matrix(given: Tabular | Iterable[Numbers]) -> Matrix:
    """The matrix of a linear system, from SciPy, NumPy, pandas or a list of rows."""
    if hasattr(given, "tocsr") or (isinstance(given, np.ndarray) and given.dtype != object):
        return as_square(array_matrix(given))
    if not isinstance(given, Iterable) or isinstance(given, str):
        hint = (
            "for a file, use read_problem(path, b, system=True)"
            if isinstance(given, str | os.PathLike)
            else "its entries are needed"
        )
        raise MalformedError(f"expected a matrix, not {brief(given)}; {hint}")
    labelled: Foreign = given if is_from(given, "pandas", "DataFrame") else None
    listed = as_list(given if labelled is None else labelled.to_numpy(object), "the matrix")
    rows = [as_list(row, f"row {r} of the matrix") for r, row in enumerate(listed)]
    n = len(rows)
    for r in (r for r, row in enumerate(rows) if len(row) != n):
        raise MalformedError(
            f"expected a square matrix, yet row {r} of {n} has {len(rows[r])} entries"
        )
    values = exact_items(list(chain.from_iterable(rows)), lambda i: f"row {i // n}, column {i % n}")
    names = [range(n)] * 2 if labelled is None else [axis.tolist() for axis in labelled.axes]
    return as_square(
        nonzero(Matrix(names[0], names[1], *np.divmod(np.arange(n * n), n or 1), values))
    )
