"""Which vertices are wrong, and by how much, from an enclosure of the minimizers."""

from dataclasses import dataclass

import numpy as np

from certify import Bound, Enclosure, Problem, Vector, Verdict, XError
from certify.internal import Integers, Positions, aligned, x_error

from .centring import shifted_towards


@dataclass(frozen=True)
class VertexErrors:
    """On a floating component, these are of x shifted so that its median error is 0."""

    proved: Vector  # how far x is above the enclosure or, if negative, below it
    at_most: Bound

    def worst(self, count: int) -> Positions:
        """The vertices that are proved wrong, the worst first."""
        sizes = abs(self.proved.numerators)
        shift = max(0, self.proved.bits - 62)
        order = np.argsort(-(sizes >> shift).astype(np.int64), kind="stable")[:count]
        return order[sizes[order].astype(bool)]

    def standing_out(self, count: int) -> list[int]:
        """The same, down to a tenth of the worst."""
        worst = self.worst(count).tolist()
        return [v for v in worst if 10 * abs(self.proved[v]) >= abs(self.proved[worst[0]])]


def vertex_errors(x: Vector, located: Verdict) -> VertexErrors:
    """``located`` is the verdict on our own solution, with its enclosure."""
    problem, enclosure = located.problem, located.enclosure
    assert enclosure is not None
    x = shifted_towards(problem, x, located.certificate.x)
    over, (high, low) = _excesses(x, enclosure)
    proved = np.where(enclosure.upper.present, np.maximum(high, 0), 0)
    proved -= np.where(enclosure.lower.present, np.maximum(low, 0), 0)
    return VertexErrors(Vector(proved, over), x_error(problem, x, enclosure).bars)


def worst_vertex(
    problem: Problem, errors: VertexErrors, error: XError, proved_wrong: bool
) -> int | None:
    """Where the lower bound on the largest error is reached, if it matters; or else the upper."""
    sharp = error.at_most is not None and error.at_most <= 2 * error.at_least
    if not (error.at_least and (proved_wrong or sharp)):
        return error.vertex
    proved, component = errors.proved.numerators, problem.hypergraph.components
    high, low = np.zeros((2, problem.n), dtype=object)
    np.maximum.at(high, component, proved)
    np.minimum.at(low, component, proved)
    # The best constant halves the span of a floating component's errors, and ties its two ends.
    twice = np.where(problem.floating, (high - low)[component], 2 * abs(proved))
    return int(np.where(twice == twice.max(), abs(proved), -1).argmax())


def _excesses(x: Vector, enclosure: Enclosure) -> tuple[int, tuple[Integers, Integers]]:
    over, (point, lower, upper) = aligned(x, enclosure.lower.value, enclosure.upper.value)
    return over, (point - upper, lower - point)
