"""What a correct solver must be allowed, because it works in floating point."""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector
from certify.internal import power, spreads

from .._gate import Answer, Claim, GateVerdict, Tolerance, Unusable, finer_references

_FEW_ULPS = power(2, -50)


def excused(verdict: GateVerdict, answer: Answer, tolerance: Tolerance) -> bool:
    """Whether a rejected answer passes, once rounding is allowed for."""
    x, value, witness, optimum = answer.x, answer.value, verdict._witness, verdict.reference
    if isinstance(x, Unusable) or isinstance(value, Unusable) or witness is None or optimum is None:
        return False
    problem, step = verdict.problem, _FEW_ULPS * max(map(abs, optimum), default=0)
    no_scale = not (verdict._yardstick.at_least or tolerance.atol or verdict._is_cut)
    stand_in = _stand_in_energy(problem, optimum) if no_scale else None
    eased = replace(
        tolerance,
        atol=tolerance.atol + _rounding_allowance(problem, optimum, step),
        xtol=None if tolerance.xtol is None else tolerance.xtol + step,
    )
    claim = Claim(problem, x, eased, value)
    location = verdict._location and claim.locate(verdict._location.witness)
    for ours in finer_references(witness, eased):
        if not (found := claim.rule(ours, location, stand_in))._vague:
            break
    return found.status != "rejected"


def _rounding_allowance(problem: Problem, optimum: Vector, step: mpq) -> mpq:
    """The most that P can rise if each entry of x* moves by a step."""
    graph, f = problem.hypergraph, spreads(problem.hypergraph, optimum)
    rise, through = step * step * sum(problem.total_mass, mpq(0)) / 2, [mpq(0)] * graph.n
    for e, (weight, split) in enumerate(zip(graph.weights, graph.edge_split, strict=True)):
        # From the gap's terms: a spread moves by at most 2·step·g, and so does each pin's slack.
        g = 1 if split < 0 else max(graph.splits[split], default=0)
        current = weight * g
        if problem.cost == "quadratic":
            current *= mpq(f.numerators[e], f.denominator)
            rise += 2 * weight * (g * step) ** 2
        rise += 4 * step * current
        for v in graph.pins[graph.starts[e] : graph.starts[e + 1]]:
            through[v] += current
    # A vertex that leaves its bound pays for the force that held it there.
    for v in np.flatnonzero(problem.bounded & ~problem.fixed).tolist():
        own = problem.demand[v] - problem.total_mass[v] * optimum[v]
        rise += step * (abs(own) + through[v])
    return rise


def _stand_in_energy(problem: Problem, optimum: Vector) -> mpq:
    """A size for an energy of 0: that of a unit demand, or of the problem's own numbers."""
    height, degrees = max(map(abs, optimum), default=0), sum(problem.hypergraph.degrees, mpq(0))
    if problem.cost == "linear":
        return (degrees + sum(map(abs, problem.demand))) * (height or 1)
    least_weight = min([mpq(1), *problem.weights])
    if not problem.general:
        return 1 / least_weight
    force = max([1, *map(abs, problem.demand)])
    return (degrees + sum(problem.total_mass)) * height**2 + force**2 / least_weight
