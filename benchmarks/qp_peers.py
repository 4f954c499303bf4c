"""General QP solvers on the lifted problem, with their default settings. They prove nothing."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from certify import Problem


class QP(NamedTuple):
    """min ½ πᵀHπ + cᵀπ subject to Eπ = e and Gπ ≥ g. The first entries of π are x."""

    hessian: sparse.csc_matrix
    linear: np.ndarray
    equal: sparse.csc_matrix
    equal_to: np.ndarray
    above: sparse.csc_matrix
    at_least: np.ndarray


def lifted_qp(problem: Problem) -> QP:
    """An undirected two-pin edge needs no constraint, and no variable of its own."""
    graph, n, weights = problem.hypergraph, problem.n, problem.weights_array
    ordinary = np.logical_and.reduceat(graph.in_tail & graph.in_head, graph.starts[:-1])
    pairs = ordinary & (graph.sizes == 2)
    wide = ~pairs & (graph.sizes > 1)
    plus, nodes = n + 2 * (np.cumsum(wide) - 1), n + 2 * int(wide.sum())
    unit = sparse.identity(nodes, format="csr")

    first = graph.starts[:-1][pairs]
    drops = unit[np.append(plus[wide], graph.pins[first])]
    drops -= unit[np.append(plus[wide] + 1, graph.pins[first + 1])]
    hessian = drops.T @ sparse.diags(np.append(weights[wide], weights[pairs])) @ drops
    hessian += sparse.diags(np.pad(problem.total_mass.floats(), (0, nodes - n)))

    top, in_wide = plus[graph.pin_edge], wide[graph.pin_edge]
    tail, head = in_wide & graph.in_tail, in_wide & graph.in_head
    slacks = unit[np.append(top[tail], graph.pins[head])]
    slacks -= unit[np.append(graph.pins[tail], top[head] + 1)]
    a, b, fixed = problem.at_least, problem.at_most, np.flatnonzero(problem.fixed)
    floor, ceiling = (np.flatnonzero(bound.present & ~problem.fixed) for bound in (a, b))
    least, most = a.value.floats(), b.value.floats()
    return QP(
        sparse.csc_matrix(hessian).sorted_indices(),  # PIQP misreads unsorted ones.
        np.pad(-problem.demand_array, (0, nodes - n)),
        unit[fixed].tocsc(),
        least[fixed],
        sparse.vstack((slacks, unit[floor], -unit[ceiling]), format="csc"),
        np.concatenate((np.zeros(slacks.shape[0]), least[floor], -most[ceiling])),
    )


def clarabel_x(problem: Problem) -> np.ndarray:
    return clarabel_solution(lifted_qp(problem))[: problem.n]


def clarabel_solution(qp: QP) -> np.ndarray:
    import clarabel

    settings = clarabel.DefaultSettings()
    settings.verbose = False
    cones = [clarabel.ZeroConeT(len(qp.equal_to)), clarabel.NonnegativeConeT(len(qp.at_least))]
    rows = sparse.vstack((qp.equal, -qp.above), format="csc")
    upper, right = sparse.triu(qp.hessian, format="csc"), np.append(qp.equal_to, -qp.at_least)
    solver = clarabel.DefaultSolver(upper, qp.linear, rows, right, cones, settings)
    return np.array(solver.solve().x)


def piqp_x(problem: Problem) -> np.ndarray:
    import piqp

    solver = piqp.SparseSolver()
    solver.setup(*lifted_qp(problem), None)
    solver.solve()
    return np.array(solver.result.x[: problem.n])
