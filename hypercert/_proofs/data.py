"""The data of a proof: its digest, and whether a file holds the same."""

import hashlib
import json
from collections import Counter
from collections.abc import Hashable
from typing import cast

import numpy as np
from gmpy2 import mpq

from certify import Counted, Directed, Hypergraph
from certify.internal import brief

from .._io import counted


def stored_names(graph: Hypergraph) -> list[int | str]:
    """The names as a problem file holds them."""
    if set(map(type, graph.names)) <= {int, str}:
        return cast(list[int | str], list(graph.names))
    return [int(v) if isinstance(v, int | np.integer) else str(v) for v in graph.names]


def digest(graph: Hypergraph) -> str:
    """SHA-256 of the names, the edges and the weights, however a file spells them."""

    def written(edge: Directed | Counted) -> object:
        if isinstance(edge, Directed):
            return {"tail": sorted(edge.tail), "head": sorted(edge.head)}
        return {"pins": edge.pins, "split": list(map(str, edge.split))}

    tops, over = graph.weights.numerators.tolist(), graph.weights.denominator
    texts = {top: str(mpq(top, over)) for top in set(tops)}
    whole = [stored_names(graph), graph.edges, list(map(texts.get, tops))]
    text = json.dumps(whole, separators=(",", ":"), default=written)
    return hashlib.sha256(text.encode()).hexdigest()


def graph_difference(stored: Hypergraph, other: Hypergraph) -> str | None:
    """How the other differs, if it does. The order of vertices, edges and pins is free.

    Where the other has only ranges, the splitting functions are no part of the data.
    """
    ours, theirs = set(stored_names(stored)), set(stored_names(other))
    for name in sorted(ours ^ theirs, key=repr)[:1]:
        return f"it {'has no' if name in ours else 'also has the'} vertex {brief(name)}"
    if stored.m != other.m:
        return f"it has {counted(other.m, 'edge')}, not {stored.m:,}"
    edges = [_edges_by_name(graph, other.counted) for graph in (stored, other)]
    left = Counter(edges[1])
    for e, edge in enumerate(edges[0]):
        if not left[edge]:
            names = stored_names(stored)
            pins = [names[v] for v in stored.pins[stored.starts[e] : stored.starts[e + 1]]]
            return f"it has no match for the edge {brief(pins)} of weight {stored.weights[e]}"
        left[edge] -= 1
    return None


def _edges_by_name(graph: Hypergraph, with_splits: bool) -> list[Hashable]:
    names = stored_names(graph).__getitem__

    def key(edge: tuple[int, ...] | Directed | Counted) -> Hashable:
        if isinstance(edge, Directed):
            return frozenset(map(names, edge.tail)), frozenset(map(names, edge.head))
        if isinstance(edge, Counted) and with_splits and set(edge.split) != {1}:
            return frozenset(map(names, edge.pins)), tuple(edge.split)
        return frozenset(map(names, edge.pins if isinstance(edge, Counted) else edge))

    return list(zip(map(key, graph.edges), graph.weights, strict=True))
