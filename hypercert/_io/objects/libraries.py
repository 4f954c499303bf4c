"""The hypergraphs of other libraries: XGI, HyperNetX, NetworkX, SciPy and pandas."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain

import numpy as np

from certify import MalformedError, Vector
from certify.internal import Numbers, as_list, as_vector, brief, require_length, require_within

from ..formats import directed_error, edge_weights
from ..model import (
    Draft,
    EdgeWeights,
    Foreign,
    Matrix,
    Note,
    Tabular,
    array_matrix,
    as_square,
    by_edge,
    counted,
    exact_items,
    nonzero,
    number_as_they_come,
    number_names,
    starts_of,
)
from ..tables import incidence_columns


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


def _draft(
    nodes: Iterable[Hashable],
    edges: Mapping[Hashable, Iterable[Hashable]],
    weights: EdgeWeights | None,
) -> Draft:
    names, ids = list(nodes), list(edges)
    position = {name: v for v, name in enumerate(names)}
    rows = [sorted(map(position.__getitem__, members)) for members in edges.values()]
    pins = np.fromiter(chain.from_iterable(rows), np.int64)
    starts = starts_of(list(map(len, rows)))
    return Draft(names, starts, pins, weights_for(ids, weights), lambda e: f"edge {brief(ids[e])}")


def _from_xgi(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    edges = graph.edges.members(dtype=dict)
    if weights is None:
        weights = [graph.edges[e].get("weight", 1) for e in edges]
    return _draft(graph.nodes, edges, weights)


def _from_hypernetx(graph: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    edges = graph.incidence_dict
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
    if graph.is_directed():
        raise directed_error("edges", ".to_undirected()")
    ids = list(graph.edges)
    if weights is None:
        weights = [weight for _, _, weight in graph.edges(data="weight", default=1)]
    return _draft(graph.nodes, {edge: set(edge[:2]) for edge in ids}, weights)


def _from_sparse(matrix: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    if matrix.ndim != 2:
        raise MalformedError("edges: an incidence matrix has two dimensions")
    m, n = matrix.shape
    require_within("edges", m, "the rows of the matrix")
    require_within("vertices", n, "the columns of the matrix")
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    if odd := np.count_nonzero(rows.data != 1):
        note(f"ignored {counted(odd, 'value')} other than 1: any entry but 0 is a pin")
    starts, pins = rows.indptr.astype(np.int64), rows.indices.astype(np.int64)
    return Draft(range(n), starts, pins, weights_for(range(m), weights), "row {}".format)


def _from_frame(frame: Foreign, weights: EdgeWeights | None, note: Note) -> Draft:
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    columns = incidence_columns(list(frame.columns))
    if columns is None:
        raise MalformedError(
            "edges: a data frame needs the columns edge and vertex, and may have weight; "
            f"this one has {brief(list(frame.columns))}"
        )
    column = {name: frame.iloc[:, i] for name, i in columns.items()}
    if "direction" in column and column["direction"].notna().any():
        raise directed_error("edges", '.drop(columns="direction")')
    for name in ("edge", "vertex"):
        for i in np.flatnonzero(column[name].isna()):
            raise MalformedError(f"edges: row {i}: the {name} is missing")
    try:
        ids, edge = number_as_they_come(column["edge"].tolist())
        names, pins = number_names(column["vertex"].tolist())
    except TypeError:
        raise MalformedError("edges: a row holds one pin; .explode() spreads out lists") from None
    values = weights_for(ids, weights)
    if values is None and "weight" in column:
        given = np.flatnonzero(column["weight"].notna())
        each = Vector(column["weight"].iloc[given].tolist(), place="weight")
        remedy = "drop the column, or give weights"
        values = edge_weights(ids, edge[given], each, lambda i: f"row {given[i]}", remedy)
    starts, order = by_edge(edge, len(ids))
    pins = pins[order]
    return Draft(names, starts, pins, values, lambda e: f"edge {brief(ids[e])}", declared=False)


_ADAPTERS = [
    ("xgi", "Hypergraph", _from_xgi),
    ("hypernetx", "Hypergraph", _from_hypernetx),
    ("networkx", "Graph", _from_networkx),
    ("scipy.sparse", "sparray", _from_sparse),
    ("scipy.sparse", "spmatrix", _from_sparse),
    ("pandas", "DataFrame", _from_frame),
]


def from_library(value: Foreign, weights: EdgeWeights | None, note: Note) -> Draft | None:
    """The value's hypergraph if it is a library's object. Weights, if given, replace its own."""
    if is_from(value, "xgi", "DiHypergraph"):
        raise directed_error("edges", "xgi.Hypergraph(...)")
    for module, name, adapter in _ADAPTERS:
        if is_from(value, module, name):
            return adapter(value, weights, note)
    return None


def square_matrix(given: Tabular | Iterable[Numbers]) -> Matrix:
    """The matrix of a linear system, from SciPy, NumPy, pandas or a list of rows."""
    if hasattr(given, "tocsr") or (isinstance(given, np.ndarray) and given.dtype != object):
        return as_square(array_matrix(given))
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
