"""A proof that there is no optimum: a set S of vertices that can rise, or fall, for free.

Let s(S) > 0, and raise x by t on S. If no vertex of S has a mass or an upper bound, x stays
feasible and the vertices' terms of P drop by t·s(S). The edges' terms do not grow if every edge
with a tail pin in S has its whole head in S. Under the linear cost they grow by at most t·cut(S),
so it is enough that cut(S) < s(S). With s(S) < 0 the set falls, which is the mirror image.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from ..model import (
    InfeasibleError,
    InputError,
    Mask,
    Problem,
    admit_set,
    brief,
    in_words,
    no_optimum,
    short,
)
from .edges import cut_value, left_behind
from .violations import Violation


@dataclass(frozen=True, eq=False)
class UnboundedVerdict:
    """What ``check_unbounded`` found. It is true only when the problem has no optimum.

    Attributes:
        status: ``certified`` or ``rejected``.
        vertices: the set S, as increasing positions.
        demand: s(S). The set rises if it is positive, and falls if it is negative.
        violations: why S proves nothing.
        problem: the problem that was checked.

    Examples:
        >>> certify.check_unbounded(certify.Problem([], [1], at_least={0: 0}), [0]).error()
        InfeasibleError('there is no optimum: x can rise for ever on 1 vertex (0), where ...')
    """

    status: str
    vertices: tuple[int, ...]
    demand: mpq
    violations: tuple[Violation, ...]
    problem: Problem

    def __bool__(self) -> bool:
        return self.status == "certified"

    def __repr__(self) -> str:
        size, demand = len(self.vertices), short(self.demand)
        return f"<UnboundedVerdict {self.status}: {size} vertices of demand {demand}>"

    def error(self) -> InfeasibleError:
        """The error to raise for this problem. It holds S."""
        if not self:
            raise InputError("the set does not prove that there is no optimum")
        size = len(self.vertices)
        names = [brief(self.problem.names[v]) for v in self.vertices[:5]] + ["..."] * (size > 5)
        held = "no edge, mass or bound holds it back"
        if self.problem.cost == "linear":
            held = "outweighs the edges that would be cut, and no mass or bound holds it back"
        return no_optimum(
            f"there is no optimum: x can {'rise' if self.demand > 0 else 'fall'} for ever on "
            f"{size} {'vertex' if size == 1 else 'vertices'} ({', '.join(names)}), where the "
            f"demand sums to {in_words(self.demand)} and {held}",
            self.vertices,
        )


def check_unbounded(problem: Problem, vertices: Iterable[int]) -> UnboundedVerdict:
    """Prove that P has no minimum, from a set of vertices on which x can rise or fall for ever.

    Args:
        problem: the problem.
        vertices: the set, as positions.

    Returns:
        A verdict, which is true only if the set proves it.

    Raises:
        InputError: if a position is not one of the problem's.

    Examples:
        >>> one_way = certify.Problem([certify.Directed([0], [1])], [-1, 1])
        >>> certify.check_unbounded(one_way, [1])
        <UnboundedVerdict certified: 1 vertices of demand 1>
    """
    inside = admit_set(problem, vertices)
    demand = mpq(problem.demand.numerators[inside].sum(), problem.demand.denominator)
    violations = tuple(_set_violations(problem, inside, demand))
    status = "rejected" if violations else "certified"
    members = tuple(np.flatnonzero(inside).tolist())
    return UnboundedVerdict(status, members, demand, violations, problem)


def _set_violations(problem: Problem, inside: Mask, demand: mpq) -> Iterator[Violation]:
    graph = problem.hypergraph
    if demand == 0:
        yield Violation("set_demand", demand)
        return
    ahead = problem.at_most if demand > 0 else problem.at_least
    for condition, held in (("set_mass", problem.massive), ("set_bound", ahead.present)):
        for v in np.flatnonzero(inside & held).tolist():
            yield Violation(condition, mpq(1), vertex=v)
    if problem.cost == "linear":
        excess = cut_value(graph, inside if demand > 0 else ~inside) - abs(demand)
        if excess >= 0:
            yield Violation("set_cut", excess)
        return
    for p in left_behind(graph, inside, rising=demand > 0):
        yield Violation("set_closed", mpq(1), int(graph.pin_edge[p]), int(graph.pins[p]))
