"""The objects of other libraries: XGI, HyperNetX, NetworkX, and matrices for linear systems."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import chain

import numpy as np

from certify import Directed, MalformedError
from certify.internal import Numbers, as_list, brief

from ..model import (
    Draft,
    EdgeWeights,
    Foreign,
    Matrix,
    Tabular,
    array_matrix,
    as_square,
    counted,
    exact_items,
    nonzero,
    number_names,
    with_infinity,
)
from ..sources import Source
from .lists import is_from, listed_draft


def _hypernetx_edges(graph: Foreign, source: Source) -> dict[Hashable, Foreign]:
    """It has no direction of its own, but keeps that of a HIF file as a property of each pin."""
    table = graph.incidences.to_dataframe
    if odd := int((table["weight"] != 1).sum()):
        source.note(f"ignored {counted(odd, 'incidence weight')}: only edges have weights")
    sides: dict[Hashable, dict[object, list[Hashable]]] = {e: {} for e in graph.incidence_dict}
    for (e, v), pin in zip(table.index, table.to_dict("records"), strict=True):
        if not isinstance(side := pin.get("direction"), str):
            side = (pin.get("misc_properties") or {}).get("direction")
        sides[e].setdefault(side if side in ("tail", "head") else None, []).append(v)
    for e in (e for e, pins in sides.items() if None in pins and len(pins) > 1):
        raise MalformedError(f"edge {brief(e)}: only some of its pins have a direction")
    return {
        e: Directed(pins.get("tail", []), pins.get("head", []))
        if pins.keys() - {None}
        else pins.get(None, [])
        for e, pins in sides.items()
    }


def _capacities(graph: Foreign) -> tuple[EdgeWeights, Foreign]:
    """Those of a NetworkX graph as weights, and the weight that stands for an infinite one."""
    edges = list(graph.edges(data="capacity"))
    infinite = np.array([capacity in (None, np.inf) for _, _, capacity in edges])
    finite = [edges[e] for e in np.flatnonzero(~infinite)]
    values = exact_items([c for _, _, c in finite], lambda e: f"edge {brief(finite[e][:2])}")
    return with_infinity(values, infinite)


def from_library(graph: Foreign, weights: EdgeWeights | None, source: Source) -> Draft | None:
    """The draft of a library's graph, if it is one. Weights, if given, replace its own."""
    edges: dict[Hashable, Foreign]
    own: EdgeWeights
    declared, infinity = True, None
    if is_from(graph, "xgi", "DiHypergraph"):
        edges = {e: Directed(*sides) for e, sides in graph.edges.dimembers(dtype=dict).items()}
        nodes, own = list(graph.nodes), [graph.edges[e].get("weight", 1) for e in edges]
    elif is_from(graph, "xgi", "Hypergraph"):
        edges = graph.edges.members(dtype=dict)
        nodes, own = list(graph.nodes), [graph.edges[e].get("weight", 1) for e in edges]
    elif is_from(graph, "hypernetx", "Hypergraph"):
        edges = _hypernetx_edges(graph, source) if graph.incidence_dict else {}
        by_edge = graph.edges.to_dataframe["weight"].to_dict() if edges else {}
        nodes, own = list(number_names(list(graph.nodes))[0]), [by_edge[e] for e in edges]
        declared = False  # It keeps no order of the user's.
    elif is_from(graph, "networkx", "Graph"):
        one_way = graph.is_directed()
        edges = {e: Directed(e[:1], e[1:2]) if one_way else set(e[:2]) for e in graph.edges}
        nodes, own = list(graph.nodes), [w for _, _, w in graph.edges(data="weight", default=1)]
        is_network = source.options.of_capacities and weights is None
        if is_network and any(c is not None for _, _, c in graph.edges(data="capacity")):
            own, infinity = _capacities(graph)
    else:
        return None
    ids = list(edges)
    draft = listed_draft(ids, list(edges.values()), own if weights is None else weights, nodes)
    order = np.lexsort((draft.pins, draft.pin_edge))  # A set of pins has no order of its own.
    return replace(
        draft,
        pins=draft.pins[order],
        sides=None if draft.sides is None else draft.sides[order],
        place=lambda e: f"edge {brief(ids[e])}",
        declared=declared,
        infinity=infinity,
    )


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
