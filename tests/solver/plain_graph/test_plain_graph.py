"""The route for plain graphs, against SciPy's direct solver."""

import numpy as np
import pytest
from gmpy2 import mpq
from scipy import sparse
from scipy.sparse.linalg import spsolve

import certify
import hypercert
from hypercert_solver import request
from hypercert_solver.doubles import Tolerances, in_doubles
from hypercert_solver.plain_graph import is_plain, plain_graph_proposals

from ..small_problems import small_problem

pytestmark = pytest.mark.filterwarnings("error")
SIDE = 40
N = SIDE * SIDE


def grid(kind):
    """A problem with float data, and SciPy's x for it."""
    rng, at = np.random.default_rng(0), np.arange(N).reshape(SIDE, SIDE)
    a, b = np.append(at[:-1], at[:, :-1]), np.append(at[1:], at[:, 1:])
    weight, demand = 10 ** rng.uniform(-2, 2, len(a)), rng.normal(size=N)
    mass, x, free = np.zeros(N), np.zeros(N), np.arange(N)
    if kind == "floating":
        demand, free = np.append(1, -np.ones(N - 1) / 2**11), free[1:]
        demand[1] -= demand.sum()
    elif kind == "fixed":
        x[:SIDE], free = rng.normal(size=SIDE), free[SIDE:]
    else:
        mass[:SIDE] = {"heavy": 1, "light": 1e-5}[kind]
    fixed = dict(enumerate(x[:SIDE])) if kind == "fixed" else None
    edges = np.column_stack((a, b)).tolist()
    problem = certify.Problem(edges, demand, weight, mass=mass, at_least=fixed, at_most=fixed)
    upper = sparse.csr_array((weight, (a, b)), shape=(N, N))
    matrix = sparse.diags_array((upper + upper.T).sum(axis=1) + mass) - upper - upper.T
    x[free] = spsolve(matrix[free][:, free].tocsc(), (demand - matrix @ x)[free])
    if kind == "floating":
        x -= np.average(x, weights=problem.degrees_array)
    return problem, x


KINDS = ["floating", "fixed", "heavy", "light"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_plain_graph_needs_no_interior_point_step(kind, monkeypatch):
    monkeypatch.setattr(request, "lift", None)
    problem, x = grid(kind)
    solution = hypercert.solve(problem, rtol="1e-18")
    assert solution and solution.x == pytest.approx(x, abs=1e-6 * abs(x).max())


def test_whatever_is_offered_passes_and_most_problems_get_an_offer():
    problems = [small_problem(seed, general) for seed in range(300) for general in (False, True)]
    tried = [data for p in problems if (data := in_doubles(p)) and is_plain(data)]
    verdicts = [
        certify.check(data.problem, certificate, "1e-15")
        for data in tried
        for certificate in plain_graph_proposals(data, Tolerances.of(mpq("1e-15"), 0), abs)
    ]
    assert all(verdicts) and len(verdicts) > 0.8 * len(tried) > 30
