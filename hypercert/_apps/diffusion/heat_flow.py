"""Heat flow, dx/dt ∈ −D⁻¹L(x), by backward-Euler steps x ← J_{1/h}(x)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Number, power, sqrt_up

from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..common import (
    Accuracy,
    Diffused,
    Vertices,
    distance_between,
    positions_of,
    positive,
    whole_number,
)
from .proximal_step import Resolver

_SHORT_BITS = 256


@dataclass(frozen=True, eq=False)
class Heat(Diffused):
    """The state at ``time``. Its bars leave out the error of taking steps in time."""

    time: mpq
    earlier: tuple["Heat", ...] = field(default=(), repr=False)  # if ``every`` was given


def heat(
    edges: Edges,
    y: VertexValues,
    time: Number,
    steps: int = 10,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    ground: Vertices | None = None,
    every: int | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
) -> Heat:
    """The temperatures at ``time``, starting from ``y``, after so many equal steps.

    The bars bound the distance from the same steps taken exactly, not from the continuous flow.
    J_λ never moves two vectors apart in the D-norm, so that distance is at most the sum of the
    steps' errors. ``every=k`` keeps each k-th state in ``.earlier``. The other arguments are
    those of ``resolvent``, and the tolerance is that of one step.

    >>> found = heat([["a", "b"]], {"a": 1}, time=1, steps=2)
    >>> round(found.by_name["a"], 6), found.distance < 1e-8
    (0.625, True)
    """
    graph, start = hypergraph_with_values(edges, y, "y", weights, vertices)
    held, steps = positions_of(graph, ground, "ground"), whole_number(steps, "steps")
    every = steps if every is None else whole_number(every, "every")
    length = positive(time, "time") / steps
    resolver = Resolver(graph, 1 / length, held, Accuracy.of(rtol, atol, False))
    x, distance, gap, status, states = start, mpq(0), mpq(0), "certified", []
    for done in range(1, steps + 1):
        step = resolver.step(x)
        distance += step.distance
        x = shortened(graph, step.x, start, distance / (1024 * steps))
        distance += distance_between(graph, x, step.x)
        gap = max(gap, step.solution.verdict.bregman_bound())
        status = status if step.solution else "loose"
        if done % every == 0 or done == steps:
            values, bars = resolver.finish(start, x, distance)
            history = step.solution.history
            states.append(Heat(graph, values, bars, status, gap, history, distance, done * length))
    return replace(states[-1], earlier=tuple(states[:-1]))


def shortened(graph: Hypergraph, x: Vector, start: Vector, slack: mpq) -> Vector:
    """x on a binary grid, moved by at most ``slack`` in the D-norm.

    Each solve lengthens the numbers that it is given. The slack is a share of the error so far,
    which never falls, so their length stays bounded. While there is no error there is no slack,
    and they are cut only once they are much longer than at the start.
    """
    if slack > 0:
        volume = mpq(graph.degrees.numerators.sum(), graph.degrees.denominator)
        spacing = slack / sqrt_up(volume)
        exponent = spacing.numerator.bit_length() - spacing.denominator.bit_length() - 1
    elif x.denominator.bit_length() > start.denominator.bit_length() + _SHORT_BITS:
        exponent = start.bits - start.denominator.bit_length() - _SHORT_BITS
    else:
        return x
    unit = power(2, exponent)
    scale = unit * x.denominator
    tops = (2 * scale.denominator * x.numerators + scale.numerator) // (2 * scale.numerator)
    return Vector(tops, 1 / unit)
