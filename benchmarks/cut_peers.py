"""Other codes for the linear cost, from the same arrays. They prove nothing."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .cut_cases import Arrays


class Lawler(NamedTuple):
    """An edge of two pins is a two-way link; a larger one is two nodes and one-way links."""

    tail: np.ndarray
    head: np.ndarray
    forward: np.ndarray
    backward: np.ndarray
    supply: np.ndarray  # by node


def lawler(arrays: Arrays) -> Lawler:
    n, sizes, weights = len(arrays.demand), np.diff(arrays.starts), arrays.weights
    pairs, wide = arrays.starts[:-1][sizes == 2], sizes > 2
    first, pins = n + 2 * np.arange(wide.sum()), arrays.pins[np.repeat(wide, sizes)]
    entry, at_pins = np.repeat(first, sizes[wide]), np.repeat(weights[wide], sizes[wide])
    forward = np.concatenate((weights[sizes == 2], at_pins, weights[wide], at_pins))
    supply = np.pad(arrays.demand, (0, 2 * len(first)))
    supply[:n][arrays.source], supply[:n][arrays.sink] = weights.sum(), -weights.sum()
    return Lawler(
        np.concatenate((arrays.pins[pairs], pins, first, entry + 1)),
        np.concatenate((arrays.pins[pairs + 1], entry, first + 1, pins)),
        forward,
        np.where(np.arange(len(forward)) < len(pairs), forward, 0),
        supply,
    )


def pymaxflow_x(arrays: Arrays) -> np.ndarray:
    import maxflow

    net = lawler(arrays)
    graph = maxflow.Graph[float](len(net.supply), len(net.tail))
    nodes = graph.add_nodes(len(net.supply))
    graph.add_edges(net.tail, net.head, net.forward, net.backward)
    graph.add_grid_tedges(nodes, np.maximum(net.supply, 0), np.maximum(-net.supply, 0))
    graph.maxflow()
    return ~graph.get_grid_segments(nodes[: len(arrays.demand)])


def ortools_x(arrays: Arrays) -> np.ndarray:
    """It takes only integers, so floats are rounded to 30 binary places."""
    from ortools.graph.python import max_flow

    net, solver = lawler(arrays), max_flow.SimpleMaxFlow()
    source, sink, scale = len(net.supply), len(net.supply) + 1, 2**30
    both, fed, drained = map(np.flatnonzero, (net.backward, net.supply > 0, net.supply < 0))
    tail = np.concatenate((net.tail, net.head[both], np.full(len(fed), source), drained))
    head = np.concatenate((net.head, net.tail[both], fed, np.full(len(drained), sink)))
    capacity = np.concatenate(
        (net.forward, net.backward[both], net.supply[fed], -net.supply[drained])
    )
    if capacity.dtype == float:
        capacity = np.rint(capacity * scale).astype(np.int64)
    solver.add_arcs_with_capacity(tail.astype(np.int32), head.astype(np.int32), capacity)
    solver.solve(source, sink)
    inside = np.zeros(sink, bool)
    inside[solver.get_source_side_min_cut()] = True
    return inside[: len(arrays.demand)]


def clarabel_x(arrays: Arrays) -> np.ndarray:
    """Denoising on a plain graph, to 1e-6: min ½‖x‖² − sᵀx + wᵀt, with t ≥ ±(x_u − x_v)."""
    import clarabel

    n, m = len(arrays.demand), len(arrays.weights)
    drops = sparse.csr_matrix((np.tile([1.0, -1.0], m), arrays.pins, arrays.starts), (m, n))
    rows = sparse.bmat([[drops, -sparse.identity(m)], [-drops, -sparse.identity(m)]], format="csc")
    hessian = sparse.block_diag((sparse.identity(n), sparse.csc_matrix((m, m))), format="csc")
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-6
    linear, cones = np.append(-arrays.demand, arrays.weights), [clarabel.NonnegativeConeT(2 * m)]
    solver = clarabel.DefaultSolver(hessian, linear, rows, np.zeros(2 * m), cones, settings)
    return np.array(solver.solve().x[:n])
