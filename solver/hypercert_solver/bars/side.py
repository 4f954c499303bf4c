"""One barrier: the solution of the problem in which every vertex is pushed a little to one side.

With the demand s + δ, the slope g of the barrier is δ. Its bound is then off by δ times the
response to that push, and by the gap over δ.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from certify import Barrier, Bound, Certificate, Problem, Vector

from ..network import UnboundedError
from ..proposing import offers
from ..request import Request
from .vectors import over_one_denominator

Referee = Callable[[Problem, Certificate], mpq | None]  # a certificate's gap, if it is valid

_MOST_TRIES = 3


class Side:
    """``sign`` is 1 for the barrier above, and −1 for the one below. No component may float."""

    def __init__(self, request: Request, sign: int, referee: Referee) -> None:
        problem = self._problem = request.problem
        self._request, self._sign, self._referee = request, sign, referee
        self._ahead = problem.at_most if sign > 0 else problem.at_least
        self.pushed = ~problem.fixed & ~problem.floating
        self._knows_who_is_free = False

    def barrier(self, push: mpq, gap: mpq, overload: float) -> Barrier | None:
        """For a push of at most this, solved to that gap. ``overload`` is as in a ``Request``."""
        found = None
        for _ in range(_MOST_TRIES):
            try:
                solved = self._solved(self._pushed_by(push), gap, self._sign * overload)
            except UnboundedError:
                if self._knows_who_is_free:
                    gentler = gentlest_push(self._problem)
                    push, gap = gentler, gap * (gentler / push) ** 2
                self._spare_the_free()
                continue
            if solved is None:
                break
            u, cost = self._pressed_home(solved, push)
            found = Barrier(_on_a_grid_below(gap / push, u), solved.eta)
            if cost <= 2 * gap:
                break
            gap *= gap / cost / 16
        return found

    def _pushed_by(self, push: mpq) -> Problem:
        pushes = Vector(self._sign * self.pushed.astype(np.int64), 1 / push)
        over, (demand, extra) = over_one_denominator(self._problem.demand, pushes)
        return self._problem.replace(demand=Vector(demand + extra, over))

    def _solved(self, problem: Problem, gap: mpq, overload: float = 0) -> Certificate | None:
        """The first offer within the gap, or else the best."""
        best, least = None, math.inf
        request = replace(self._request, problem=problem, rtol=mpq(0), atol=gap, overload=overload)
        for _, certificate in offers(request):
            found = self._referee(problem, certificate)
            if found is not None and found < least:
                best, least = certificate, found
            if least <= gap:
                break
        return best

    def _spare_the_free(self) -> None:
        """Stop pushing the vertices that can run away at no cost. They have no bound on this side.

        They are the largest set whose cut is all paid for by its demand: one least cut.
        """
        if self._knows_who_is_free:
            return
        self._knows_who_is_free = True
        problem, pushed = self._problem, self._pushed_by(gentlest_push(self._problem))
        graph, everywhere = problem.hypergraph, np.ones(problem.n, dtype=bool)
        if problem.cost == "quadratic":  # Any cut at all stops a set in the end.
            heavy = abs(pushed.demand.numerators).sum() // pushed.demand.denominator + 1
            graph = graph.with_weights([int(heavy)] * graph.m)
        may_move = self.pushed & ~problem.massive & ~self._ahead.present
        ends = [np.zeros(problem.n, np.int64), self._sign * may_move.astype(np.int64)]
        least, most = (Bound(everywhere, end) for end in ends[:: self._sign])
        cut = Problem(graph, pushed.demand, at_least=least, at_most=most, cost="linear")
        if (solved := self._solved(cut, mpq(0))) is not None:
            self.pushed = self.pushed & (solved.x.numerators == 0)

    def _pressed_home(self, solved: Certificate, push: mpq) -> tuple[Vector, mpq]:
        """Where a bound takes the push, u must be on it, not only near. And what that may cost."""
        u, eta, problem = solved.x, solved.eta, self._problem
        if not (self._ahead.present & ~problem.fixed).any():
            return u, mpq(0)
        sent, through = np.zeros((2, problem.n), dtype=object)
        np.add.at(sent, eta.vertex, eta.value.numerators)
        np.add.at(through, eta.vertex, abs(eta.value.numerators))
        mass = problem.total_mass
        _, (by_edges, by_mass, demand, half) = over_one_denominator(
            Vector(sent, eta.value.denominator),
            Vector(mass.numerators * u.numerators, mass.denominator * u.denominator),
            problem.demand,
            Vector(self.pushed.astype(np.int64), 2 / push),
        )
        pressed = self._ahead.present & (self._sign * (by_edges + by_mass - demand) < half)
        over, (own, bound) = over_one_denominator(u, self._ahead.value)
        moved = np.where(pressed, bound, own)
        passing = through - abs(sent)  # What only leaves by the bound is in the gap already.
        move, degree = abs(moved - own), problem.hypergraph.degrees
        cost = mpq(np.dot(move, passing), over * eta.value.denominator)
        cost += mpq(np.dot(move * move, degree.numerators), over * over * degree.denominator)
        return Vector(moved, over), cost


def _on_a_grid_below(spacing: mpq, u: Vector) -> Vector:
    """The checker rounds a bound outward, by a share of the grid of u."""
    finer = 1 << int(1 / (spacing * u.denominator)).bit_length()
    return u if finer == 1 else Vector(u.numerators * finer, u.denominator * finer)


def gentlest_push(problem: Problem) -> mpq:
    """So small that all vertices together outweigh no difference of demands, or of cuts."""
    graph, over = problem.hypergraph, int(problem.demand.denominator)
    if problem.cost == "linear":
        splits = math.lcm(*(int(split.denominator) for split in graph.splits))
        over = math.lcm(over, int(graph.weights.denominator) * splits)
    return mpq(1, 1 << (over * (problem.n + 1)).bit_length())
