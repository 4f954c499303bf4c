"""Problems whose optimum is known by hand, and an objective that shares no code with ours."""

from fractions import Fraction

from hypercert import Problem

from ..certify import reference

# OPT = -2 at x = (2, 2, 0) + c, with eta = (1, 1, -2).
ONE_EDGE = Problem([[0, 1, 2]], [1, 1, -2])
# A unit current through resistances 1, 1/2, 1/4 and 1: OPT = -11/8.
CHAIN = Problem([[0, 1, 5], [1, 2], [2, 3], [3, 4]], [1, 0, 0, 0, -1, 0], weights=[1, 2, 4, 1])
CHAIN_X = [2.75, 1.75, 1.25, 1.0, 0.0, 2.0]
CHAIN_ETA = [[1.0, -1.0, 0.0], [1.0, -1.0], [1.0, -1.0], [1.0, -1.0]]
# (a - b) + a = 3 and (b - a) + b = 0: OPT = -3 at x = (2, 1).
GROUNDED = Problem([[0, 1]], [3, 0], lam=1)


def fraction(number):
    return Fraction(int(number.numerator), int(number.denominator))


def objective(problem, x):
    x, lam = [Fraction(value) for value in x], fraction(problem.lam)
    total = -sum(fraction(s) * value for s, value in zip(problem.demand, x, strict=True))
    for edge, weight in zip(problem.edges, problem.weights, strict=True):
        at_pins = [x[v] for v in edge]
        squares = (max(at_pins) - min(at_pins)) ** 2 + lam * sum(value**2 for value in at_pins)
        total += fraction(weight) * squares / 2
    return total


def energy(stated, x):
    """E(x), from its definition."""
    low, high = reference.bounds(stated)
    fixed = {v for v in low if high.get(v) == low[v]}
    edges = zip(stated["edges"], stated["weights"], strict=True)
    twice = sum(w * reference.spread(e, x) ** 2 for e, w in edges if reference.pins(e) - fixed)
    masses = enumerate(reference.total_masses(stated))
    return Fraction(twice + sum(m * x[v] ** 2 for v, m in masses if v not in fixed), 2)
