"""A plain subgradient method: right in the limit, and far slower than its step count suggests."""

import numpy as np


def solve(problem, steps=2000):
    weights, demand = problem.weights_array, problem.demand_array
    degrees, lam = problem.degrees_array, problem.lam_float
    scaling = np.where(degrees > 0, (2 + lam) * degrees, 1)
    x = np.zeros(problem.n)
    best, best_value = x, 0.0
    for step in range(steps):
        slope, value = lam * degrees * x - demand, lam * degrees @ x**2 / 2 - demand @ x
        for edge, weight in zip(problem.edges, weights, strict=True):
            top, bottom = max(edge, key=x.__getitem__), min(edge, key=x.__getitem__)
            spread = x[top] - x[bottom]
            slope[top] += weight * spread
            slope[bottom] -= weight * spread
            value += weight * spread**2 / 2
        if value < best_value:
            best, best_value = x, value
        x = x - slope / scaling / np.sqrt(1 + step / 10)
    return best
