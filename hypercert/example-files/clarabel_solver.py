"""Clarabel on the lifted quadratic program, as a solver for ``hypercert gate`` and ``fuzz``.

As a command: ``python clarabel_solver.py PROBLEM X`` runs ``solve``, and writes one value a line.
"""

import sys

import clarabel
import numpy as np
from scipy import sparse

import hypercert


def _minimize(problem, settings, weight=1.0, force=1.0):
    """Over x, and a top and a bottom for each edge: x <= top on its tail, x >= bottom on its head.

    Weights and masses are in units of ``weight``, and the demand in units of ``force``.
    """
    graph, n, m, height = problem.hypergraph, problem.n, problem.m, force / weight
    columns = sparse.eye(n + 2 * m, format="csr")
    x, top, bottom = columns[:n], columns[n : n + m], columns[n + m :]
    low, high = problem.at_least.present & ~problem.fixed, problem.at_most.present & ~problem.fixed
    tails = (x[graph.pins] - top[graph.pin_edge])[graph.in_tail]
    heads = (bottom[graph.pin_edge] - x[graph.pins])[graph.in_head]
    rows = sparse.vstack([tails, heads, -x[low], x[high], x[problem.fixed]], "csc")
    a, b = problem.at_least.value.floats() / height, problem.at_most.value.floats() / height
    on_pins, fixed = tails.shape[0] + heads.shape[0], int(problem.fixed.sum())
    limits = np.concatenate([np.zeros(on_pins), -a[low], b[high], b[problem.fixed]])
    cones = [clarabel.NonnegativeConeT(len(limits) - fixed), clarabel.ZeroConeT(fixed)]

    mass, w = (sparse.diags(v.floats() / weight) for v in (problem.total_mass, problem.weights))
    upper_triangle = sparse.bmat([[mass, None, None], [None, w, -w], [None, None, w]], "csc")
    linear = np.concatenate([-problem.demand_array / force, np.zeros(2 * m)])
    settings.verbose = False
    result = clarabel.DefaultSolver(upper_triangle, linear, rows, limits, cones, settings).solve()
    eta, multipliers = np.zeros(len(graph.pins)), np.array(result.z)
    eta[graph.in_tail] += multipliers[: tails.shape[0]]
    eta[graph.in_head] -= multipliers[tails.shape[0] : on_pins]
    return str(result.status), np.array(result.x[:n]) * height, eta * force


def run(problem):
    """Clarabel's status, x and eta (one value a pin), with its default settings."""
    return _minimize(problem, clarabel.DefaultSettings())


def solve(problem):
    """Trusts the defaults. Their tolerances are partly absolute, so a small demand defeats them."""
    _, x, eta = run(problem)
    return x, eta


def solve_scaled(problem):
    """The cure: bring the weights and the demand near 1 first, and ask for more digits."""
    weight = problem.weights_array.max()
    bounds = np.concatenate([problem.at_least.value.floats(), problem.at_most.value.floats()])
    force = max(abs(problem.demand_array).max(), weight * abs(bounds).max()) or 1.0
    settings = clarabel.DefaultSettings()
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-12
    _, x, eta = _minimize(problem, settings, weight, force)
    return x, eta


if __name__ == "__main__":
    status, x, _ = run(hypercert.read_problem(sys.argv[1]))
    np.savetxt(sys.argv[2], x)
    print(f"Clarabel says: {status}")
