"""Heat flow, dx/dt ∈ −D⁻¹L(x), by backward-Euler steps x ← J_{1/h}(x)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace

from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Number, power, sqrt_up

from ..._core import distance_between
from ..._io import Edges, EdgeWeights, VertexValues, hypergraph_with_values
from ..._show import ProgressOption, Scene, counting, working
from ..common import (
    Accuracy,
    Diffused,
    Vertices,
    exact_text,
    few_sources,
    only_edges,
    positions_of,
    positive,
    whole_number,
)
from .proximal_step import Resolver

_SHORT_BITS = 256


@dataclass(frozen=True, eq=False)
class Heat(Diffused):
    """The temperatures at one time. The bars leave out the error of taking steps in time.

    Attributes:
        time: how long the heat has flowed.
        earlier: the states before this one, if ``every`` was given.
        steps: how many steps led here.

    Examples:
        >>> found = hypercert.heat([["a", "b"]], {"a": 1}, time=1, steps=4, every=2)
        >>> [float(state.time) for state in (*found.earlier, found)]
        [0.5, 1.0]
    """

    time: mpq
    earlier: tuple["Heat", ...] = field(default=(), repr=False)
    steps: int = 1

    def _distance_lines(self, distance: str) -> list[str]:
        return [
            f"distance  at most {distance} from {self.steps} exact steps, in the D-norm",
            "          the error of taking steps in time is not included",
        ]

    def _scene(self, title: str = "Heat") -> Scene:
        scene = super()._scene(f"{title} at time {exact_text(self.time)}")
        return replace(scene, log10_gaps=())  # They are those of the last step alone.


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
    progress: ProgressOption = None,
) -> Heat:
    """Let heat flow from the temperatures y, in equal steps of which each is a ``resolvent``.

    The bars bound the distance from the same steps taken exactly, not from the continuous flow.
    A step never moves two vectors apart in the D-norm, with direction or without, so that
    distance is at most the sum of the steps' errors.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes.
        y: a list, or a mapping by name in which a vertex left out has 0.
        time: how long the heat flows.
        steps: how many steps to take.
        weights: as in ``Problem``.
        vertices: as in ``Problem``.
        ground: vertices to hold at 0.
        every: keep the state after each so many steps, in ``earlier``.
        rtol: the relative gap of each step; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap of each step.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The temperatures at ``time``, a bar on each, and a bound on their whole error.

    Raises:
        InputError: for an unknown vertex, a time ≤ 0, or edges that ``Problem`` refuses.

    Examples:
        >>> found = hypercert.heat([["a", "b"]], {"a": 1}, time=1, steps=2)
        >>> round(found.by_name["a"], 6), found.distance < 1e-8
        (0.625, True)
    """
    graph, start = hypergraph_with_values(only_edges(edges), y, "y", weights, vertices)
    held, steps = positions_of(graph, ground, "ground"), whole_number(steps, "steps")
    every = steps if every is None else whole_number(every, "every")
    length = positive(time, "time") / steps
    resolver = Resolver(graph, 1 / length, held, Accuracy.of(rtol, atol, False))
    x, distance, gap, status, states = start, mpq(0), mpq(0), "certified", []
    with working("heat", progress), counting("steps", steps) as advance:
        for done in range(1, steps + 1):
            step = resolver.step(x)
            distance += step.distance
            x = shortened(graph, step.x, start, distance / (1024 * steps))
            distance += distance_between(graph, x, step.x)
            gap = max(gap, step.solution.verdict.bregman_bound())
            status = status if step.solution else "loose"
            if done % every == 0 or done == steps:
                values, bars = resolver.finish(start, x, step, distance)
                history, now = step.solution.history, done * length
                states.append(
                    Heat(graph, values, bars, status, gap, history, distance, now, (), done)
                )
            advance()
    return replace(states[-1], earlier=tuple(states[:-1]), _seeds=few_sources(start.numerators))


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
