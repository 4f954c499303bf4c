"""A value and a proved error bar for every vertex."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Vector
from certify.internal import Floats, Integers, Positions, float_up

from ..._core import Progress, distance_between
from ..._io import scattered
from ..._proofs import Report, at_least, summary
from ..._show import Displayed, Scene, Table, plot
from .arguments import whole_number
from .intervals import Intervals
from .rounding import float_bar, rough_text, shown_bar
from .view import View, around, highest_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_MOST_MARKED = 10


@dataclass(frozen=True, eq=False)
class Estimate(Displayed):
    """The true value at v is within ``error_bars[v]`` of ``x[v]``. True only when certified.

    Attributes:
        hypergraph: the hypergraph that was asked about.
        exact_x: the values as fractions, which no float has rounded.
        exact_error_bars: the bars that hold round ``exact_x``.
        status: ``certified``; or ``loose``, where the bars hold but miss the tolerance.
        gap: the largest gap of the solves behind it.
        history: the solver's steps in the last of them.

    Examples:
        >>> found = hypercert.resolvent([["a", "b", "c"]], {"b": 5}, lam=1, exact=True)
        >>> found.top(2)
        {'b': 3.0, 'a': 1.0}
    """

    hypergraph: Hypergraph
    exact_x: Vector
    exact_error_bars: Sequence[mpq] = field(repr=False)
    status: str
    gap: mpq = field(repr=False)
    history: tuple[Progress, ...] = field(repr=False)
    _seeds: Sequence[int] = field(default=(), kw_only=True)  # positions, to mark in a picture

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def names(self) -> Sequence[Hashable]:
        """The vertices, in the order of every array here."""
        return self.hypergraph.names

    @cached_property
    def x(self) -> Floats:
        """The values as floats."""
        return self.exact_x.floats()

    @cached_property
    def error_bars(self) -> Floats:
        """Floats that bound the error of ``x``, its own rounding included."""
        return np.array(list(map(float_bar, self.exact_x, self.exact_error_bars)), dtype=float)

    @property
    def by_name(self) -> dict[Hashable, float]:
        """The values as floats, by vertex name."""
        return dict(zip(self.names, self.x.tolist(), strict=True))

    def top(self, count: int = 10) -> dict[Hashable, float]:
        """The ``count`` highest values by vertex name, highest first."""
        first = self._intervals.order[: whole_number(count, "count")].tolist()
        return {self.names[v]: float(self.x[v]) for v in first}

    def to_pandas(self) -> "DataFrame":
        """The rows of the command as a data frame, indexed by name."""
        return self._table().to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the values, on ``ax`` or on a new figure."""
        return plot(self._scene(), ax)

    @cached_property
    def _intervals(self) -> Intervals:
        return Intervals.of(self.exact_x, self.exact_error_bars)

    def _headline(self) -> str:
        widest = shown_bar(max(self.exact_error_bars, default=mpq(0)))
        return f"{self.status}: {len(self.names):,} values, each within {widest}"

    def _findings(self, view: View) -> list[str]:
        return highest_lines(self._intervals, self.names, view)

    def _notes(self) -> list[str]:
        """Why the answer, though proved, may be of little use."""
        x = self._intervals
        widest, largest = x.bars.max(initial=0), np.abs(x.values).max(initial=0)
        if 100 * widest <= largest:
            return []
        return [
            f"the widest error bar is {shown_bar(mpq(widest, x.over))}, and the largest value "
            f"{rough_text(mpq(largest, x.over))}; a bar shrinks with the square root of --rtol"
        ]

    def _lines(self) -> list[str]:
        return summary(self.status, self._findings(View()), self._notes())

    def _report(self, view: View, positions: Positions | None = None) -> Report:
        """A row for each value that the view shows. ``positions`` are those of the vertices."""
        rows = view.rows_of(self._intervals)
        shown = self._intervals.at(rows)
        names = view.name_columns(
            self.hypergraph.names, rows if positions is None else positions[rows]
        )
        return Report(
            self.status,
            names | view.value_columns(shown),
            {"gap": shown_bar(self.gap)},
            self._findings(view),
            self._notes(),
            scene=view.pictured(self._scene()),
            rules=around("value", shown.item) | {"gap": at_least([self.gap])},
        )

    def _columns(self) -> dict[str, Sequence[object] | np.ndarray]:
        return {"name": self.names, "value": self.x, "error": self.error_bars}

    def _table(self) -> Table:
        return Table(self._columns(), index="name", largest="value")

    def _scene(self, title: str = "Values") -> Scene:
        gaps = [step.log10_gap for step in self.history]
        return Scene(self.hypergraph, self.exact_x, title, gaps, marked=self._seeds)


@dataclass(frozen=True, eq=False)
class Diffused(Estimate):
    """An Estimate whose whole error is bounded too, in the norm ‖z‖²_D = Σ d_v z_v².

    Attributes:
        exact_distance: at least the distance of ``exact_x`` from the true vector.

    Examples:
        >>> hypercert.resolvent([["a", "b", "c"]], {"a": 5}, lam=1).distance < 1e-8
        True
    """

    exact_distance: mpq = field(repr=False)

    @cached_property
    def distance(self) -> float:
        """At least the distance of the floats ``x`` from the true vector."""
        if not np.isfinite(self.x).all():
            return math.inf
        return float_up(distance_of(self, Vector(self.x), np.arange(len(self.x))))

    def _distance_lines(self, distance: str) -> list[str]:
        return [f"distance  at most {distance} from the true resolvent, in the D-norm"]

    def _lines(self) -> list[str]:
        distance = shown_bar(mpq(self.distance)) if math.isfinite(self.distance) else "inf"
        lines = [*self._distance_lines(distance), *self._findings(View())]
        return summary(self.status, lines, self._notes())

    def _scene(self, title: str = "Resolvent") -> Scene:
        return super()._scene(title)


def distance_of(estimate: Diffused, rounded: Vector, rows: Positions) -> mpq:
    """At least the error of a rounded copy of these rows, by the triangle inequality."""
    graph = estimate.hypergraph
    a, b = (scattered(x, rows, graph.n) for x in (taken(estimate.exact_x, rows), rounded))
    return estimate.exact_distance + distance_between(graph, a, b)


def few_sources(values: Integers) -> list[int]:
    """The positions that are not 0, unless they are too many to mark in a picture."""
    sources = np.flatnonzero(values)
    return sources.tolist() if len(sources) <= _MOST_MARKED else []


def taken(vector: Vector, positions: Positions) -> Vector:
    return Vector(vector.numerators[positions], vector.denominator)


def added(a: Vector, b: Vector) -> Vector:
    ratio = mpq(a.denominator, b.denominator)
    tops = a.numerators * ratio.denominator + b.numerators * ratio.numerator
    return Vector(tops, a.denominator * ratio.denominator)
