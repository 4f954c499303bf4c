"""Moving another solver's x within its bounds, and judging that move by its own energy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Problem, Vector, Violation
from certify.internal import (
    Integers,
    Mask,
    Positions,
    Yardstick,
    aligned,
    edge_energy,
    inner,
    mass_energy,
    sqrt_up,
)

_LISTED = 100
_NOTABLE = 10**4  # A vertex with less than this fraction of the worst one's energy is not named.


@dataclass(frozen=True)
class Overshoot:
    """The vertices that are too far outside their bounds, the worst first."""

    violations: tuple[Violation, ...]
    allowed: mpq  # about how far the worst might have been, with the others in proportion


@dataclass(frozen=True)
class Clipped:
    """``x`` is the nearest point within the bounds, and ``move`` leads there from ``given``."""

    problem: Problem
    given: Vector
    x: Vector
    move: Vector

    @cached_property
    def moved(self) -> Positions:
        """The vertices that moved, the furthest first."""
        moved = np.flatnonzero(self.move.numerators)
        return moved[np.argsort(-abs(self.move.numerators[moved]), kind="stable")]

    def within(self, bound_tol: mpq, atol: mpq, yardstick: Yardstick) -> bool | None:
        """Whether the move is small enough; None if the yardstick is too vague to tell."""
        if not len(self.moved):
            return True
        tests = [not len(self._lone_and_too_far(bound_tol, atol))] + [
            yardstick.allows(energy, energy, bound_tol**degree, atol)
            for degree, energy in self._energies.items()
        ]
        return False if False in tests else None if None in tests else True

    def overshoot(self, bound_tol: mpq, atol: mpq, yardstick: Yardstick) -> Overshoot:
        """Where a move that is not ``within`` the tolerance goes wrong."""
        if len(blamed := self._lone_and_too_far(bound_tol, atol)):
            allowed = sqrt_up(self._lone_slack(blamed[0], bound_tol, atol))
        else:
            blamed, size = self._most_energetic(), yardstick.at_most or 0
            shares = {
                degree: (atol + bound_tol**degree * size) / energy
                for degree, energy in self._energies.items()
                if energy
            }
            share = min(
                share if degree == 1 else sqrt_up(share) for degree, share in shares.items()
            )
            allowed = share * abs(self.move[blamed[0]])
        listed = blamed[:_LISTED].tolist()
        violations = tuple(Violation("x_bounds", -self.move[v], vertex=v) for v in listed)
        return Overshoot(violations, allowed)

    @cached_property
    def _energies(self) -> dict[int, mpq]:
        """The move's energy, with no direction and no term left out, by the degree of its terms."""
        problem, graph = self.problem, self.problem.hypergraph
        both_ways = problem
        if graph.directed:
            both_ways = Problem.replace(problem, edges=graph.undirected())
        degree = 2 if problem.cost == "quadratic" else 1
        # A component with no mass could move as a whole for free: charge its vertices' degrees.
        common = abs(self._common_part())
        charged = Vector(common**degree, degree * self.move.denominator**degree)
        energies = {1: mpq(0), 2: mass_energy(problem, self.move)}
        energies[degree] += edge_energy(both_ways, self.move) + inner(graph.degrees, charged)
        return energies

    def _common_part(self) -> Integers:
        """At each vertex, the move that all of its component makes, if that has no mass."""
        component, move = self.problem.hypergraph.components, self.move.numerators
        least, most = move.copy(), move.copy()
        np.minimum.at(least, component, move)
        np.maximum.at(most, component, move)
        common = np.maximum(least, 0) + np.minimum(most, 0)
        common[component[self.problem.massive | self._lone]] = 0
        return common[component]

    @cached_property
    def _lone(self) -> Mask:
        """Whether a vertex has no mass and no neighbour, and so no energy."""
        component = self.problem.hypergraph.components
        return (np.bincount(component)[component] == 1) & ~self.problem.massive

    def _lone_slack(self, v: int, bound_tol: mpq, atol: mpq) -> mpq:
        """The square of the move allowed: that of a unit mass, with its bound for a yardstick."""
        return 2 * atol + (bound_tol * self.x[v]) ** 2

    def _lone_and_too_far(self, bound_tol: mpq, atol: mpq) -> Positions:
        lone = self.moved[self._lone[self.moved]]
        return lone[[self.move[v] ** 2 > self._lone_slack(v, bound_tol, atol) for v in lone]]

    def _most_energetic(self) -> Positions:
        problem, moved = self.problem, self.moved[~self._lone[self.moved]]
        _, (degrees, masses) = aligned(problem.hypergraph.degrees, problem.total_mass)
        own = (degrees[moved] + masses[moved]) * self.move.numerators[moved] ** 2
        order = np.argsort(-own, kind="stable")
        return moved[order[own[order] * _NOTABLE >= own.max()]]


def clip(problem: Problem, given: Vector) -> Clipped:
    if not problem.bounded.any():
        return Clipped(problem, given, given, Vector(np.zeros(problem.n, dtype=int)))
    least, most = problem.at_least, problem.at_most
    over, (start, low, high) = aligned(given, least.value, most.value)
    end = np.where(least.present & (start < low), low, start)
    end = np.where(most.present & (start > high), high, end)
    move = Vector(end - start, over, place="x")
    return Clipped(problem, given, Vector(end, over, place="x") if move.bits else given, move)
