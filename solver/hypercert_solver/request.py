"""What is asked of the solver, and the features by which a method says what it takes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import Flag, auto
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq

from certify import Certificate, Problem

from .doubles import Doubles, Tolerances, in_doubles
from .network import Bounds, Estimate, Network, lift

Report = Callable[[float], None]

_WORTH_DOUBLES = 4000  # Pins. Below that, a solve takes less time than loading more kernels.


class Feature(Flag):
    """What a method could mistake. Demands, masses and fixed values are taken by all."""

    QUADRATIC = auto()  # the cost
    LINEAR = auto()
    HYPEREDGES = auto()  # an edge of more than two pins
    COUNTED = auto()  # an edge with a splitting function; all others are ranges
    DIRECTED = auto()
    BOUNDS = auto()  # other than fixed values
    SUPPORT = auto()  # the certificate must hold a support flow


@dataclass(frozen=True, eq=False)
class Request:
    """With both tolerances 0, the exact optimum is wanted."""

    problem: Problem
    rtol: mpq
    atol: mpq
    support: bool
    report: Report  # told log₁₀ of the relative gap after each step
    shelf: dict[str, Any] | None = None  # where a method may leave work for the next request
    overload: float = 0.0  # as in ``Doubles``

    def for_problem(self, problem: Problem) -> "Request":
        """The same for another problem."""
        return replace(self, problem=problem)

    @cached_property
    def features(self) -> Feature:
        problem, graph = self.problem, self.problem.hypergraph
        linear = problem.cost == "linear"
        present = (
            (Feature.QUADRATIC, not linear),
            (Feature.LINEAR, linear),
            (Feature.HYPEREDGES, np.count_nonzero(graph.sizes > 2)),
            (Feature.COUNTED, graph.counted),
            (Feature.DIRECTED, graph.directed),
            (Feature.BOUNDS, np.count_nonzero(problem.bounded != problem.fixed)),
            (Feature.SUPPORT, self.support),
        )
        return Feature(sum([feature.value for feature, has in present if has]))

    @property
    def exact(self) -> bool:
        return not (self.rtol or self.atol)

    @property
    def tolerances(self) -> Tolerances:
        return Tolerances.of(self.rtol, self.atol)

    def worth_doubles(self) -> Doubles | None:
        """The problem as floats, if it is large and if doubles can reach the tolerance."""
        graph = self.problem.hypergraph
        each = graph.sizes > 1
        if graph.counted:  # A counted edge's gadget takes about as long as k² pins.
            each = np.where(graph.edge_split < 0, each, graph.sizes)
        if graph.sizes.dot(each) < _WORTH_DOUBLES or not self.tolerances.reachable:
            return None
        data = in_doubles(self.problem)
        return data and replace(data, overload=self.overload)

    @cached_property
    def estimates(self) -> list[Estimate]:
        """Where a method that gives up may leave what it has found, for the next."""
        return []

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds.of(self.problem)

    @cached_property
    def network(self) -> Network:
        """The lifted network, which stands for ranges under the quadratic cost, and nothing else.

        Raises:
            UnboundedError: if the problem has no optimum.
        """
        if self.features & (Feature.LINEAR | Feature.COUNTED):
            raise ValueError("only ranges under the quadratic cost are a network of resistors")
        return lift(self.problem, self.bounds)


class Offer(NamedTuple):
    method: str
    certificate: Certificate


Solve = Callable[[Request], Iterator[Offer]]
