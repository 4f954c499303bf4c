"""The first-order baseline: primal–dual hybrid gradient with an exact proximal step for each edge.

It gets every advantage that we know of: compiled loops, steps scaled by degree and weight, an
adaptive balance between the two steps, and the true optimum, so that it stops the moment its
objective is within the tolerance. A real user would not know when to stop.
"""

import numba
import numpy as np

from certify import Problem

_STEPS_BETWEEN_LOOKS = 10


def pdhg_x(problem: Problem, optimum: float, rtol: float) -> np.ndarray:
    graph, weight = problem.hypergraph, problem.weights_array
    starts, pins = graph.starts.astype(np.uint32), graph.pins.astype(np.uint32)
    pin_weight, demand, lam = weight[graph.pin_edge], problem.demand_array, problem.lam_float
    degree = np.bincount(graph.pins, pin_weight, graph.n)
    degree[degree == 0] = 1
    data = (starts, pins, weight, demand, degree, lam)
    x, eta, total = np.zeros(graph.n), np.zeros(len(pins)), np.zeros(graph.n)
    x_then, eta_then, balance, looks, next_balance = x.copy(), eta.copy(), 0.3, 0, 2
    while _objective(x, *data) - optimum > rtol * abs(optimum):
        _steps(x, eta, total, balance, *data)
        looks += 1
        if looks == next_balance:
            moved = (degree * (x - x_then) ** 2).sum()
            if moved > 0:
                ratio = (((eta - eta_then) ** 2 / pin_weight).sum() / moved) ** 0.5
                balance = (balance * ratio) ** 0.5
            x_then, eta_then, next_balance = x.copy(), eta.copy(), looks + 2 + looks // 4
    return x


@numba.njit(cache=True, fastmath=True)
def _objective(
    x: np.ndarray,
    starts: np.ndarray,
    pins: np.ndarray,
    weight: np.ndarray,
    demand: np.ndarray,
    degree: np.ndarray,
    lam: float,
) -> float:
    value = 0.0
    for e in range(len(weight)):
        top = bottom = x[pins[starts[e]]]
        for p in range(starts[e], starts[e + 1]):
            top, bottom = max(top, x[pins[p]]), min(bottom, x[pins[p]])
        value += weight[e] * (top - bottom) ** 2 / 2
    for v in range(len(x)):
        value += (lam * degree[v] * x[v] / 2 - demand[v]) * x[v]
    return value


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
            for _ in range(last - first):
                high = low = 0.0
                before, above, below = above + below, 0, 0
                for p in range(first, last):
                    high, above = high + eta[p] * (eta[p] >= top), above + (eta[p] >= top)
                    low, below = low + eta[p] * (eta[p] <= bottom), below + (eta[p] <= bottom)
                if above + below == before or above == 0 or below == 0:
                    break
                mass = (high / above - low / below) / (balance + 1 / above + 1 / below)
                top, bottom = (high - mass) / above, (low + mass) / below
            for p in range(first, last):
                eta[p] -= min(max(eta[p], bottom), top)
                total[pins[p]] += eta[p]
