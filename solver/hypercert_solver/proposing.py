"""Ever better certificates for the checker to judge, until the caller accepts one."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from gmpy2 import mpq

from certify import Certificate, PinVector, Problem, Vector, current_limits

from .doubles import Tolerances, in_doubles
from .first_order import first_order_proposals
from .flow import recover, support_query
from .interior import Aim, FirstGuess, points
from .network import Bounds, lift, resting_potentials
from .numbers import log2
from .plain_graph import is_plain, plain_graph_proposals
from .presolve import one_band
from .rounding import certificate, feasible_point, repair_dual, sharpen, vector

Report = Callable[[float], None]

_MARGINS = (0, 4, 12, 28)
_EXACT_MARGINS = tuple(40 * (2**k - 1) for k in range(10))
_EXACT_BITS = 80
_WORTH_ANOTHER_METHOD = 4000  # Pins. Below that, a solve takes less time than loading its kernels.
_WORTH_NARROWING = 64  # Bits between the heaviest weight and the lightest.
_OFFERS_FROM_ONE_BAND = 2
_DISTINCT_BITS = 8
_DEEPEST, _DEEPEST_LARGE = 6400, 200


def proposals(
    problem: Problem, rtol: mpq, atol: mpq, support: bool, report: Report
) -> Iterator[Certificate]:
    """With both tolerances 0, candidates for the exact optimum. The last is always valid.

    Raises:
        UnboundedError: if the problem has no optimum.
    """
    bounds = Bounds.of(problem)
    if problem.general and (x := resting_potentials(problem, bounds)) is not None:
        yield Certificate(vector(x, bounds.unit), PinVector([], [], []))
        return
    if not support:
        yield from _in_doubles(problem, Tolerances.of(rtol, atol), report)
    network = lift(problem, bounds)
    if len(network.high) and (rtol or atol):
        guess = FirstGuess(network)
        if guess.spread > _WORTH_NARROWING and not support:
            yield from _in_one_band(guess, rtol, atol, report)
        yield from _approximate(guess, log2(rtol), log2(atol), support, report)
    elif len(network.high):
        yield from _exact(FirstGuess(network), support, report)
    yield _with_support(problem) if support else certificate(feasible_point(network))


def _in_doubles(problem: Problem, tolerances: Tolerances, report: Report) -> Iterator[Certificate]:
    """Methods that are several times quicker where they work, and offer nothing elsewhere."""
    pins = np.dot(problem.hypergraph.sizes, problem.hypergraph.sizes > 1)
    if pins >= _WORTH_ANOTHER_METHOD and tolerances.reachable and (data := in_doubles(problem)):
        method = plain_graph_proposals if is_plain(data) else first_order_proposals
        yield from method(data, tolerances, report)


def _in_one_band(guess: FirstGuess, rtol: mpq, atol: mpq, report: Report) -> Iterator[Certificate]:
    if band := one_band(guess, log2(rtol), log2(atol)):
        offers = proposals(band.problem, rtol / 2, atol / 2, False, report)
        yield from map(band.expand, islice(offers, _OFFERS_FROM_ONE_BAND))


def _approximate(
    guess: FirstGuess, log_rtol: float, log_atol: float, support: bool, report: Report
) -> Iterator[Certificate]:
    def relative(log_optimum: float) -> float:
        return min(max(log_rtol, log_atol - log_optimum), -4)

    def stretch_bits(log_optimum: float) -> int:
        return math.ceil(1 - relative(log_optimum) / 2)

    def gap(log_optimum: float) -> float:
        # Recovery can lose a factor of 1/ε, and in practice loses less: the margins cover the rest.
        reserve = 0.75 * stretch_bits(log_optimum) if support else 0
        return log_optimum + relative(log_optimum) - reserve

    # The energy and the demand's worth may cancel, and then only a gap of 0 will pass.
    network = guess.network
    small = len(network.problem.hypergraph.pins) <= current_limits()["exact_pins"]
    for point in points(guess, Aim(gap, _MARGINS, _DEEPEST if small else _DEEPEST_LARGE, report)):
        yield recover(point, stretch_bits(point.log_optimum)) if support else certificate(point)
        cancels = network.offset is not None and point.log_optimum < point.log_gap + _DISTINCT_BITS
        if small and cancels and (candidate := sharpen(point)) is not None:
            yield certificate(candidate, optimal=True)


def _exact(guess: FirstGuess, support: bool, report: Report) -> Iterator[Certificate]:
    point = None
    aim = Aim(lambda log_optimum: log_optimum - _EXACT_BITS, _EXACT_MARGINS, _DEEPEST, report)
    for point in points(guess, aim):
        candidate = sharpen(point)
        if candidate is not None:
            yield recover(candidate, None) if support else certificate(candidate, optimal=True)
    if point is not None:
        yield recover(point, None) if support else certificate(point)


def _with_support(problem: Problem) -> Certificate:
    """x = 0 with a flow on a tree: the answer if there is no demand, otherwise a last resort."""
    x = Vector([0] * problem.n)
    eta = repair_dual(problem, x, PinVector([], [], []))
    budget = Vector([0] * (problem.m + (problem.n if problem.lam > 0 else 0)))
    return Certificate(x, eta, support_query(problem, budget).support, budget)
