"""A value and a proved error bar for every vertex."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import sqrt_up

from ..._core import Progress
from ..._show import Scene
from .rounding import float_bar, float_up


@dataclass(frozen=True, eq=False)
class Estimate:
    """The true value at v is within ``error_bars[v]`` of ``x[v]``. True only when certified.

    The same holds of ``exact_x`` and ``exact_error_bars``, which no float has rounded. A status
    of ``loose`` means that the bars hold but are wider than the tolerance asked for.
    """

    hypergraph: Hypergraph
    exact_x: Vector
    exact_error_bars: Sequence[mpq] = field(repr=False)
    status: str
    gap: mpq = field(repr=False)  # the largest of the solves behind it
    history: tuple[Progress, ...] = field(repr=False)  # of the last of them

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of every array here."""
        return self.hypergraph.names

    @cached_property
    def x(self) -> np.ndarray:
        """The values as floats."""
        return self.exact_x.floats()

    @cached_property
    def error_bars(self) -> np.ndarray:
        """Floats that bound the error of ``x``, its own rounding included."""
        return np.array(list(map(float_bar, self.exact_x, self.exact_error_bars)), dtype=float)

    @property
    def by_name(self) -> dict[Hashable, float]:
        """The values as floats, by vertex name."""
        return dict(zip(self.names, self.x.tolist(), strict=True))


@dataclass(frozen=True, eq=False)
class Diffused(Estimate):
    """An Estimate whose whole error is bounded too, in the norm ‖z‖²_D = Σ d_v z_v²."""

    exact_distance: mpq = field(repr=False)  # of exact_x from the true vector

    @cached_property
    def distance(self) -> float:
        """At least the distance of the floats ``x`` from the true vector."""
        if not np.isfinite(self.x).all():
            return math.inf
        return float_up(distance_of(self, Vector(self.x)))


def scene_of(estimate: Estimate, title: str) -> Scene:
    gaps = [step.log10_gap for step in estimate.history]
    return Scene(estimate.hypergraph, estimate.exact_x, title, gaps)


def distance_of(estimate: Diffused, rounded: Vector) -> mpq:
    """At least the distance of a rounded copy from the true vector, by the triangle inequality."""
    return estimate.exact_distance + distance_between(
        estimate.hypergraph, estimate.exact_x, rounded
    )


def distance_between(graph: Hypergraph, a: Vector, b: Vector) -> mpq:
    """At least ‖a − b‖_D."""
    apart = a.numerators * b.denominator - b.numerators * a.denominator
    over = graph.degrees.denominator * (a.denominator * b.denominator) ** 2
    return sqrt_up(mpq(np.dot(graph.degrees.numerators * apart, apart), over))
