"""The labels that a caller gives: by name, or one for each vertex as scikit-learn has them."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from certify import Hypergraph, InputError
from certify.internal import as_list, brief

from ..._io import Edges, EdgeWeights, as_hypergraph, hypergraph_with_values, vertex_position
from .categories import is_blank
from .models import Known

Labels: TypeAlias = Mapping[Any, Hashable] | Iterable[Hashable]

_UNLABELLED = (-1, "-1")  # Beside text, NumPy turns −1 into text.


def with_labels(
    edges: Edges, labels: Labels, weights: EdgeWeights | None, vertices: Iterable[Hashable] | None
) -> tuple[Hypergraph, Known]:
    """−1 is no label in a list, or in a Series of every vertex. Elsewhere it may face +1."""
    if hasattr(labels, "items"):
        graph = as_hypergraph(edges, weights, vertices)
        pairs = [(_position(graph, name), kind) for name, kind in labels.items()]
        is_array = not isinstance(labels, Mapping) and len(pairs) == graph.n
    else:
        if isinstance(labels, np.ndarray):
            labels = (labels[:, 0] if labels.shape[1:] == (1,) else labels).tolist()
        listed = as_list(labels, "labels")
        places = np.zeros(len(listed), dtype=int)
        graph, _ = hypergraph_with_values(edges, places, "labels", weights, vertices)
        pairs, is_array = list(enumerate(listed)), True
    known: dict[int, Hashable] = {}
    for v, kind in pairs:
        if not isinstance(kind, Hashable):
            raise InputError(f"labels[{brief(graph.names[v])}]: {brief(kind)} cannot name a class")
        if is_blank(kind) or (is_array and kind in _UNLABELLED):
            continue
        if known.setdefault(v, kind) != kind:
            raise InputError(f"labels: the vertex {brief(graph.names[v])} has two labels")
    return graph, known


def _position(graph: Hypergraph, name: Hashable) -> int:
    try:
        return vertex_position(graph, name)
    except InputError as error:
        raise InputError(f"labels: {error}") from None
