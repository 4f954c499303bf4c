"""A diffusion solved on a growing part of the hypergraph, until the rest cannot matter.

This search is not trusted: the question checks the part and the certificate that it ends with.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from certify import Certificate, Hypergraph, Vector, Verdict
from certify.internal import Mask, Positions, sums, words

from ..._core import Solution
from ..._show import counting
from ..common import Accuracy, Part, ball, incidence, taken
from .diffusions import Diffusion, Posed
from .reach import likely_reach

# Enough to see which vertices rise. It decides only how soon the search ends.
_ROUGH = Accuracy(mpq(1, 10**5), mpq(0))
_LEAST_GROWTH, _MOST_GROWTH = mpq(1, 16), mpq(4)  # of the working set, in one round
_SHARES, _TRIFLE = 2**16, 2**80  # The most of so many parts of x's unit that parts a tie.


def find_working_set(
    graph: Hypergraph,
    diffusion: Diffusion,
    accuracy: Accuracy,
    known: Iterable[int],
    pose: Callable[[tuple[int, ...]], tuple[Part, Posed]],
) -> tuple[tuple[int, ...], Solution]:
    """Solve round the vertices that have risen, until x is exactly 0 on the boundary.

    Rough solves find most of them first, unless a walk has. A vertex that has risen is never on a
    boundary again, so both searches end, whatever the solver does.
    """
    risen = np.array([*diffusion.seeds, *known], dtype=np.int64)
    ahead, least = likely_reach(graph, diffusion), _LEAST_GROWTH
    with counting("rounds", None) as advance:
        for wanted in (accuracy,) if len(ahead) else (_ROUGH, accuracy):
            while True:
                working = tuple(np.union1d(risen, ahead).tolist())
                part, posed = pose(working)
                solution = wanted.solve(posed.problem)
                above = _clearly_above_zero(solution.verdict, part, diffusion)
                if wanted is accuracy and not (above & part.boundary).any():
                    verdict = _zeroed(solution.verdict, (~above, part.boundary), wanted)
                    solution = replace(solution, verdict=verdict)
                    above = solution.certificate.x.numerators[: part.graph.n] > 0
                advance()
                risen = np.union1d(risen, part.vertices[above])
                spilled = part.vertices[above & part.boundary]
                if not len(spilled):
                    ahead = spilled
                    break
                growth = _growth(diffusion, part, solution.certificate.x, risen)
                # Where the guess keeps falling short, the rounds must still be few.
                falls_short = growth < least and np.isin(ahead, risen).all()
                least = 2 * least if falls_short else _LEAST_GROWTH
                pins = int(incidence(graph).counts[risen].sum())
                room = int(min(max(growth, least), _MOST_GROWTH) * pins)
                ahead = ball(graph, spilled, risen, room)
    verdict = _untied(solution.verdict, part, accuracy)
    return working, replace(solution, verdict=verdict)


def _clearly_above_zero(verdict: Verdict, part: Part, diffusion: Diffusion) -> Mask:
    """Whether d_v x_v² exceeds a pin's share of the gap, and v is sent half of what it can take up.

    Where the optimum has 0, an interior-point method leaves a speck. That fails the first test if
    it is small, and otherwise the second.
    """
    (x, eta), n = (verdict.certificate.x, verdict.certificate.eta), part.graph.n
    degrees = taken(part.whole.degrees, part.vertices)
    share = verdict.bregman_bound() / max(len(part.pins), 1)
    tops = x.numerators[:n]
    high = degrees.numerators * tops * tops > int(share * degrees.denominator * x.denominator**2)
    half = diffusion.sink * eta.value.denominator / (2 * degrees.denominator)
    inflow = -sums(eta.vertex, words(eta.value), verdict.problem.n)[:n].astype(object)
    fed = inflow * int(half.denominator) > degrees.numerators * int(half.numerator)
    return high & (fed | np.isin(part.vertices, diffusion.seeds))


def _zeroed(verdict: Verdict, choices: Iterable[Mask], accuracy: Accuracy) -> Verdict:
    """The verdict on x with the first of these sets put to 0 that leaves its status as it is."""
    x, eta = verdict.certificate.x, verdict.certificate.eta
    for specks in map(np.flatnonzero, choices):
        if not x.numerators[specks].any():
            return verdict
        tops = x.numerators.copy()
        tops[specks] = 0
        cleaned = Certificate(Vector(tops, x.denominator), eta)
        again = accuracy.check(verdict.problem, cleaned)
        if again or not verdict:
            return again
    return verdict


def _untied(verdict: Verdict, part: Part, accuracy: Accuracy) -> Verdict:
    """Where many vertices tie, x is raised by a trifle that gives the sweep an order among them.

    It follows the share of each one's degree that is in edges with a higher vertex.
    """
    x, graph = verdict.certificate.x, part.graph
    risen = np.flatnonzero(x.numerators[: graph.n] > 0)
    _, rank, ties = np.unique(words(x)[: graph.n], return_inverse=True, return_counts=True)
    if ties[rank[risen]].max(initial=0) <= max(len(risen) // 4, 2):
        return verdict
    highest = np.maximum.reduceat(rank[graph.pins] * graph.in_tail, graph.starts[:-1])
    fed = graph.in_head & (highest[graph.pin_edge] > rank[graph.pins])
    weight = sums(graph.pins[fed], words(graph.weights)[graph.pin_edge[fed]], graph.n)[risen]
    degrees, tops = part.whole.degrees.numerators[part.vertices[risen]], x.numerators * _TRIFLE
    tops[risen] += weight.astype(object) * _SHARES // degrees
    untied = Certificate(Vector(tops, x.denominator * _TRIFLE), verdict.certificate.eta)
    return accuracy.check(verdict.problem, untied) or verdict


def _growth(diffusion: Diffusion, part: Part, x: Vector, risen: Positions) -> mpq:
    """How much more may yet rise, as a share of what has, at a guess.

    Were x lowered until its boundary is at 0, the masses would give up what they hold below that
    height. A vertex beyond takes up ``sink``·d_v of it.
    """
    degrees, tops = part.whole.degrees.numerators, x.numerators[: part.graph.n]
    held = np.dot(degrees[part.vertices], np.minimum(tops, tops[part.boundary].max(initial=0)))
    return diffusion.mass / diffusion.sink * mpq(held, x.denominator * degrees[risen].sum())
