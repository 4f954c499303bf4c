"""Heat flow, dx/dt ∈ −D⁻¹L(x), by backward-Euler steps x ← J_{1/h}(x)."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from gmpy2 import mpq

import certify
from certify import Hypergraph, Vector
from certify.internal import Number, SplitRule, power, require_room, require_within, sqrt_up

from ..._core import distance_between, with_split
from ..._io import Edges, EdgeWeights, VertexValues, counted, hypergraph_with_values
from ..._proofs import Report
from ..._show import ProgressOption, Scene, counting
from ..common import (
    Accuracy,
    Diffused,
    ProofOption,
    Prover,
    Vertices,
    exact_text,
    few_sources,
    only_edges,
    positions_of,
    positive,
    whole_number,
)
from .proximal_step import Cost, Resolver, Smoothing, cost_for
from .reports import diffused_report

_CAVEAT = (
    "the bounds are for these discrete steps taken exactly, not for the continuous flow: "
    "the error of taking steps in time is not included"
)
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


@dataclass(frozen=True, eq=False)
class HeatQuestion(Smoothing[Heat]):
    command = "heat"

    time: mpq
    steps: int
    every: int | None

    def __post_init__(self) -> None:
        super().__post_init__()
        positive(self.time, "time")
        whole_number(self.steps, "steps")
        if self.every is not None:
            whole_number(self.every, "every")

    def words(self) -> str:
        steps, time = counted(self.steps, "backward-Euler step"), exact_text(self.time)
        return f"{steps} of heat flow, up to the time {time}, from {self._setting()}"

    def answer(self, prover: Prover) -> Heat:
        steps, length = int(self.steps), self.time / int(self.steps)
        resolver = Resolver(self, 1 / length, prover)
        part, start = resolver.graph, resolver.start
        x, distance, gap, status, states = start, mpq(0), mpq(0), "certified", []
        with counting("steps", steps) as advance:
            for done in range(1, steps + 1):
                step = resolver.step(x)
                distance += step.distance
                grid = partial(_short_grid, part, step.x, start, distance / (1024 * steps))
                x = _on_grid(step.x, prover.choose(int | None, grid))
                distance += distance_between(part, x, step.x)
                gap = max(gap, step.solution.verdict.bregman_bound())
                status = status if step.solution else "loose"
                if done % (self.every or steps) == 0 or done == steps:
                    values, bars = resolver.finish(x, step, distance)
                    solved = status, gap, step.solution.history, distance
                    states.append(Heat(self.graph, values, bars, *solved, done * length, (), done))
                advance()
        seeds = few_sources(self.y.numerators)
        return replace(states[-1], earlier=tuple(states[:-1]), _seeds=seeds)

    def report(self, answer: Heat) -> Report:
        states = (*answer.earlier, answer)
        report = diffused_report(states, self.view)
        if self.every is not None:
            rows = len(report.columns["name"]) // len(states)
            times = [text for state in states for text in [exact_text(state.time)] * rows]
            report = report.plus(columns={"time": times})
        facts = {"time": exact_text(self.time), "steps": answer.steps, "time_error_included": False}
        return report.plus(facts=facts, remarks={"caveat": _CAVEAT})


def heat(
    edges: Edges,
    y: VertexValues,
    time: Number,
    steps: int = 10,
    *,
    weights: EdgeWeights | None = None,
    vertices: Iterable[Hashable] | None = None,
    split: SplitRule | None = None,
    cost: Cost | None = None,
    ground: Vertices | None = None,
    every: int | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    proof: ProofOption = None,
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
        split: as in ``Problem``.
        cost: ``linear`` puts w_e R_e(x) in place of ½ w_e R_e(x)², which keeps the jumps in y.
            By default it is ``quadratic``, or that of a ``Problem`` that stands for the edges.
        ground: vertices to hold at 0.
        every: keep the state after each so many steps, in ``earlier``.
        rtol: the relative gap of each step; 1e-18 by default, and 0 if only atol is given.
        atol: the absolute gap of each step.
        proof: a file to write the proof to, for ``verify``.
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
    graph, start = hypergraph_with_values(only_edges(edges, linear=True), y, "y", weights, vertices)
    held, accuracy = positions_of(graph, ground, "ground"), Accuracy.of(rtol, atol, False)
    timing = certify.exact(time, "time"), steps, every
    question = HeatQuestion(
        with_split(graph, split), start, held, cost_for(edges, cost), accuracy, *timing
    )
    return question.ask(proof, progress)


def _short_grid(graph: Hypergraph, x: Vector, start: Vector, slack: mpq) -> int | None:
    """The exponent of a binary grid that is within ``slack`` of x in the D-norm, if one is needed.

    Each solve lengthens the numbers that it is given. The slack is a share of the error so far,
    which never falls, so their length stays bounded. While there is no error there is no slack,
    and they are cut only once they are much longer than at the start.
    """
    if slack > 0:
        volume = mpq(graph.degrees.numerators.sum(), graph.degrees.denominator)
        spacing = slack / sqrt_up(volume)
        return spacing.numerator.bit_length() - spacing.denominator.bit_length() - 1
    if x.denominator.bit_length() > start.denominator.bit_length() + _SHORT_BITS:
        return start.bits - start.denominator.bit_length() - _SHORT_BITS
    return None


def _on_grid(x: Vector, exponent: int | None) -> Vector:
    """The nearest multiples of 2 to that power. The move counts as error, so any power is safe."""
    if exponent is None:
        return x
    require_within("digits", abs(exponent) // 4, "the grid of a step")
    require_room(len(x), "the grid of a step", abs(exponent))
    unit = power(2, exponent)
    scale = unit * x.denominator
    tops = (2 * scale.denominator * x.numerators + scale.numerator) // (2 * scale.numerator)
    return Vector(tops, 1 / unit)
