"""The first-order baseline: primal–dual hybrid gradient with an exact proximal step for each edge.

It gets every advantage that we know of: compiled loops over edges sorted by size, steps scaled by
degree and weight, an adaptive balance between the two steps, and our own rounding to a certificate.
It stops on its own duality gap.
"""

import numba
import numpy as np

from certify import Certificate, Problem
from hypercert_solver.doubles import in_doubles
from hypercert_solver.first_order.candidate import Candidate, edge_terms
from hypercert_solver.first_order.edges import sorted_edges

_STEPS_BETWEEN_LOOKS = 10


def pdhg_certificate(problem: Problem, rtol: float) -> Certificate:
    """For a problem with no mass but λd, no bound and no direction."""
    data = in_doubles(problem)
    if data is None or problem.general:
        raise ValueError("PDHG does not take this problem")
    kinds = sorted_edges(data)
    edges, degree = kinds.ranges, np.where(data.degree > 0, data.degree, 1)
    arrays = (edges.starts, edges.pins, edges.weight, data.demand, degree, problem.lam_float)
    x, eta, total = np.zeros(problem.n), np.zeros(len(edges.pins)), np.zeros(problem.n)
    x_then, eta_then, pin_weight = x.copy(), eta.copy(), edges.by_pin(edges.weight)
    balance, looks, next_balance, next_repair = 0.3, 0, 2, 0
    while True:
        _steps(x, eta, total, balance, *arrays)
        looks += 1
        # The edges' part of the gap is cheap. The whole gap needs a balanced η, which is not.
        part, energy = edge_terms(edges, eta, x)
        allowed = -0.9 * rtol * data.objective(x, energy)
        if part < allowed and looks >= next_repair:
            if (candidate := Candidate(data, kinds, x, eta)).gap < allowed:
                return candidate.certificate(0)  # Its ties are not exact, so no grid may be coarse.
            next_repair = looks + 1 + looks // 8
        if looks == next_balance:
            moved = (degree * (x - x_then) ** 2).sum()
            if moved > 0:
                ratio = (((eta - eta_then) ** 2 / pin_weight).sum() / moved) ** 0.5
                balance = (balance * ratio) ** 0.5
            x_then, eta_then, next_balance = x.copy(), eta.copy(), looks + 2 + looks // 4


@numba.njit(cache=True, error_model="numpy")
def _steps(
    x: np.ndarray,
    eta: np.ndarray,
    total: np.ndarray,
    balance: float,
    starts: np.ndarray,
    pins: np.ndarray,
    weight: np.ndarray,
    demand: np.ndarray,
    degree: np.ndarray,
    lam: float,
) -> None:
    """Steps of 1/(balance·d_v) for x and balance·w_e for η. ``total`` holds Bη."""
    ahead = np.empty_like(x)
    for _ in range(_STEPS_BETWEEN_LOOKS):
        for v in range(len(x)):
            new = (balance * x[v] + (demand[v] - total[v]) / degree[v]) / (balance + lam)
            ahead[v], x[v], total[v] = 2 * new - x[v], new, 0
        for e in range(len(weight)):
            first, last, step = starts[e], starts[e + 1], balance * weight[e]
            top, bottom = -np.inf, np.inf
            for p in range(first, last):
                eta[p] += step * ahead[pins[p]]
                top, bottom = max(top, eta[p]), min(bottom, eta[p])
            # The proximal step keeps what sticks out of [bottom, top], where both overhangs equal
            # (top − bottom)/balance. Newton's method on the pins that stick out ends exactly.
            above = below = 0
            for _ in range(2 * (last - first)):
                high = low = 0.0
                before, above, below = (above, below), 0, 0
                for p in range(first, last):
                    high, above = high + eta[p] * (eta[p] >= top), above + (eta[p] >= top)
                    low, below = low + eta[p] * (eta[p] <= bottom), below + (eta[p] <= bottom)
                if (above, below) == before or above == 0 or below == 0:
                    break
                mass = (high / above - low / below) / (balance + 1 / above + 1 / below)
                top, bottom = (high - mass) / above, (low + mass) / below
            for p in range(first, last):
                eta[p] -= min(max(eta[p], bottom), top)
                total[pins[p]] += eta[p]
