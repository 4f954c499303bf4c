"""Certificates from points of the lifted network."""

import math
from collections.abc import Iterator

from certify import Certificate, PinVector, Problem, Vector, current_limits

from .flow import recover, support_query
from .interior import Aim, FirstGuess, points
from .network import lift, resting_potentials
from .numbers import log2
from .request import Request
from .rounding import certificate, feasible_point, repair_dual, sharpened, vector

_MARGINS = (0.25, 4, 12, 28)
_EXACT_MARGINS = tuple(40 * (2**k - 1) for k in range(10))
_EXACT_BITS = 80
_DISTINCT_BITS = 8
_DEEPEST, _DEEPEST_LARGE = 6400, 200


def at_rest(request: Request) -> Iterator[Certificate]:
    """The optimum, if no edge carries current there."""
    problem = request.problem
    if problem.general and (x := resting_potentials(problem, request.bounds)) is not None:
        yield Certificate(vector(x, request.bounds.unit), PinVector([], [], []))


def interior_point(request: Request) -> Iterator[Certificate]:
    """Ever better certificates."""
    if not len(request.network.high):
        return
    yield from (_exact if request.exact else _approximate)(request)


def on_a_tree(request: Request) -> Iterator[Certificate]:
    """A certificate that is always valid, and seldom good. It suits counted edges too."""
    counted = request.problem.hypergraph.counted
    network = lift(request.problem, request.bounds) if counted else request.network
    if request.support:
        yield _on_a_tree_with_support(network.problem)
    else:
        yield certificate(feasible_point(network))


def _approximate(request: Request) -> Iterator[Certificate]:
    log_rtol, log_atol, support = log2(request.rtol), log2(request.atol), request.support

    def relative(log_optimum: float) -> float:
        return min(max(log_rtol, log_atol - log_optimum), -4)

    def stretch_bits(log_optimum: float) -> int:
        return math.ceil(1 - relative(log_optimum) / 2)

    def gap(log_optimum: float) -> float:
        # Recovery can lose a factor of 1/ε, and in practice loses less: the margins cover the rest.
        reserve = 0.75 * stretch_bits(log_optimum) if support else 0
        return log_optimum + relative(log_optimum) - reserve

    # The energy and the demand's worth may cancel, and then only a gap of 0 will pass.
    network = request.network
    small = len(network.problem.hypergraph.pins) <= current_limits()["exact_pins"]
    aim = Aim(gap, _MARGINS, _DEEPEST if small else _DEEPEST_LARGE, request.report)
    for point in points(FirstGuess(network), request.estimates, aim):
        yield recover(point, stretch_bits(point.log_optimum)) if support else certificate(point)
        cancels = network.offset is not None and point.log_optimum < point.log_gap + _DISTINCT_BITS
        for candidate in sharpened(point) if small and cancels else ():
            yield certificate(candidate, optimal=True)


def _exact(request: Request) -> Iterator[Certificate]:
    point, support, report = None, request.support, request.report
    aim = Aim(lambda log_optimum: log_optimum - _EXACT_BITS, _EXACT_MARGINS, _DEEPEST, report)
    for point in points(FirstGuess(request.network), [], aim):
        for candidate in sharpened(point):
            yield recover(candidate, None) if support else certificate(candidate, optimal=True)
    if point is not None:
        yield recover(point, None) if support else certificate(point)


def _on_a_tree_with_support(problem: Problem) -> Certificate:
    """x = 0 with a flow on a tree: the answer if there is no demand, otherwise a last resort."""
    x = Vector([0] * problem.n)
    eta = repair_dual(problem, x, PinVector([], [], []))
    budget = Vector([0] * (problem.m + (problem.n if problem.lam > 0 else 0)))
    return Certificate(x, eta, support_query(problem, budget).support, budget)
