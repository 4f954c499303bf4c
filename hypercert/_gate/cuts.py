"""Telling a least cut from other problems, and a set from other answers."""

from gmpy2 import mpq

from certify import InputError, Problem, Vector, Verdict
from certify.internal import edge_energy, spreads

from .._core import uncuttable


def is_cut(problem: Problem) -> bool:
    """Whether P is cut(S) − s(S) at the x that is 1 on S, and every bound is 0 or 1."""
    bounds = problem.at_least.value, problem.at_most.value
    return problem.cost == "linear" and not problem.massive.any() and all(map(is_set, bounds))


def is_set(x: Vector) -> bool:
    return bool(((x.numerators == 0) | (x.numerators == x.denominator)).all())


class Capacities:
    """A problem as it was read, in which the weight ``infinity`` stands for an uncuttable edge."""

    def __init__(self, stated: Problem, infinity: mpq | None) -> None:
        self.stated, self.infinity = stated, infinity
        graph, self._infinite = uncuttable(stated.hypergraph, infinity, stated.demand)
        self.problem = stated if infinity is None else Problem.replace(stated, edges=graph)

    def require_finite(self, best: Verdict | None) -> None:
        if best is None or self.infinity is None:
            return
        if edge_energy(self.problem, best.certificate.x, self._infinite):
            raise InputError("no finite cut: edges of infinite capacity join a source to a sink")

    def uncuttable_edge(self, x: Vector) -> int | None:
        """An edge of infinite capacity that x cuts, if x is a set."""
        if self.infinity is None or not is_set(x):
            return None
        cut = spreads(self.problem.hypergraph, x).numerators.astype(bool) & self._infinite
        return int(cut.argmax()) if cut.any() else None
