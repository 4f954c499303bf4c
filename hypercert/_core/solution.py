"""What ``solve`` returns."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from certify import Certificate, Enclosure, InputError, Verdict
from certify.internal import Floats, decimal

from .._show import Displayed, Progress, Scene, Table, plot
from .pinning import may_vary, outward, unpinned
from .summary import size_line, solution_summary, values_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_MOST_MARKED = 8


@dataclass(frozen=True, eq=False)
class Solution(Displayed):
    """An answer and its proof. True only when certified.

    Attributes:
        verdict: what the checker proved: the status, and bounds on the optimum.
        history: the solver's own estimate after each step, which proves nothing.
        method: the solver's method that gave the answer, such as "admm" or "interior-point".

    Examples:
        >>> problem = hypercert.Problem([["a", "b"]], {"a": 1, "b": -1})
        >>> solution = hypercert.solve(problem, exact=True)
        >>> print(solution)
        problem   2 vertices, 1 edge, 2 pins
        status    certified
        optimum   exactly -1/2
        gap       0 (the tolerance allows 0)
        >>> solution.by_name
        {'a': 0.5, 'b': -0.5}
    """

    verdict: Verdict
    history: tuple[Progress, ...] = ()
    method: str | None = None

    @property
    def certificate(self) -> Certificate:
        """x and η, exactly. The proof is about these, and not about their floats."""
        return self.verdict.certificate

    @cached_property
    def x(self) -> Floats:
        """The potentials as floats, in the order of ``problem.names``."""
        return self.certificate.x.floats()

    @cached_property
    def x_lower(self) -> Floats:
        """At most every minimizer, at each vertex; −inf where none is. It needs ``bars=True``."""
        return outward(self._enclosure().lower, -np.inf)

    @cached_property
    def x_upper(self) -> Floats:
        """At least every minimizer, at each vertex; inf where none is. It needs ``bars=True``."""
        return outward(self._enclosure().upper, np.inf)

    def _enclosure(self) -> Enclosure:
        if self.verdict.enclosure is None:
            raise InputError("no bounds on x were proved: solve with bars=True")
        return self.verdict.enclosure

    @property
    def by_name(self) -> dict[Hashable, float]:
        """The potentials as floats, by vertex name."""
        return dict(zip(self.verdict.problem.names, self.x.tolist(), strict=True))

    def to_pandas(self) -> "DataFrame":
        """The potentials as the column ``value``, indexed by ``name``; with any bounds."""
        return self._table().to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the potentials, on ``ax`` or in a new figure. It needs the ``plot`` extra."""
        return plot(potentials_scene(self), ax)

    def __bool__(self) -> bool:
        return bool(self.verdict)

    def _headline(self) -> str:
        verdict = self.verdict
        optimum, gap = decimal(verdict.upper, 10, up=True), decimal(verdict.gap, 2, up=True)
        return f"{verdict.status}: objective {optimum}, gap {gap}, {verdict.problem.n:,} vertices"

    def _lines(self) -> list[str]:
        return [size_line(self.verdict.problem), *solution_summary(self.verdict).lines]

    def _table(self) -> Table:
        table = values_table(self.verdict.problem, self.x)
        if self.verdict.enclosure is None:
            return table
        return replace(
            table, columns={**table.columns, "lower": self.x_lower, "upper": self.x_upper}
        )

    def _lines_beside_table(self) -> list[str]:
        return [size_line(self.verdict.problem), *solution_summary(self.verdict, shown=True).lines]


def potentials_scene(solution: Solution) -> Scene:
    problem = solution.verdict.problem
    sources = np.flatnonzero(problem.demand.numerators)
    return Scene(
        problem.hypergraph,
        solution.certificate.x,
        "Potentials" + _caveat(solution.verdict),
        [step.log10_gap for step in solution.history],
        fixed=problem.fixed,
        marked=sources.tolist() if len(sources) <= _MOST_MARKED else (),
    )


def _caveat(verdict: Verdict) -> str:
    if (wide := unpinned(verdict)) is not None:
        return f" ({wide[0]:,} not pinned down)" * bool(wide[0])
    return " (perhaps not unique)" * may_vary(verdict.problem)
