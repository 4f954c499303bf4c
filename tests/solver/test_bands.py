"""The banded Laplacian solve, against sympy's exact one."""

import numpy as np
import pytest
import sympy

from hypercert import Problem
from hypercert_solver.interior.bands import BandedSystem
from hypercert_solver.network import Bounds, lift

NODES = 14


@pytest.mark.parametrize("bits", [1, 60, 300, 3000])
@pytest.mark.parametrize("seed", range(3))
def test_every_drop_is_right_in_its_own_scale(bits, seed):
    rng = np.random.default_rng([bits, seed])
    edges = [[v, v + 1] for v in range(NODES - 1)]
    edges += [rng.choice(NODES, 2, replace=False).tolist() for _ in range(12)]
    problem = Problem(edges, [1, *[0] * (NODES - 2), -1])
    network, shift = lift(problem, Bounds.of(problem)), rng.integers(0, bits, len(edges)) // 2
    conductance, load = rng.integers(1, 4, len(edges)), rng.integers(-9, 10, len(edges))
    system, drop = BandedSystem(network, conductance.astype(float), shift), np.zeros(len(edges))
    system.factorize()
    system.solve(load.astype(float), drop, 1e-8)

    scaled = sympy.zeros(len(edges), NODES)
    for k, (u, v) in enumerate(edges):
        scaled[k, u], scaled[k, v] = 2 ** int(shift[k]), -(2 ** int(shift[k]))
    scaled = scaled[:, 1:].to_DM().to_field()
    weights, currents = (
        sympy.diag(*conductance.tolist()).to_DM(),
        sympy.Matrix(load.tolist()).to_DM(),
    )
    exact = scaled * (scaled.transpose() * weights * scaled).lu_solve(scaled.transpose() * currents)
    assert drop == pytest.approx([float(value) for value in exact.to_Matrix()], abs=1e-5)
