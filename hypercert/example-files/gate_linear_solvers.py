"""Prove, or disprove, what SciPy's cg and PyAMG return for a 2-D Poisson matrix.

It needs SciPy and PyAMG:  pip install scipy pyamg
"""

import numpy as np
import pyamg
from scipy.sparse.linalg import cg

import hypercert

A = pyamg.gallery.poisson((50, 50), format="csr")
b = np.random.default_rng(0).random(A.shape[0])
multigrid = pyamg.ruge_stuben_solver(A)

answers = {
    "cg, to a residual of 1e-8": cg(A, b, rtol=1e-8)[0],
    "cg, stopped after 40 steps": cg(A, b, maxiter=40)[0],
    "PyAMG, to a residual of 1e-8": multigrid.solve(b, tol=1e-8),
    "PyAMG, one cycle": multigrid.solve(b, maxiter=1),
}

system = hypercert.Problem.from_matrix(A, b)
for name, x in answers.items():
    # rtol bounds the square of the relative error in the energy norm, so 1e-10 is five digits.
    verdict = hypercert.gate(system, x, rtol=1e-10)
    print(f"{name:30} {verdict.status}")
