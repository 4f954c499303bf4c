"""The gate's result, as users see it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from certify import InputError, Vector
from certify.internal import Floats

from .._show import Displayed, Scene, Table, plot
from .blame import blame
from .findings import Findings
from .summary import describe, headline, summarize

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class GateVerdict(Displayed, Findings):
    """A ``Verdict`` on x alone: ``error_at_least`` ≤ P(x) − OPT ≤ ``gap``. Print it to see why.

    The figures are those of x clipped to its bounds. ``certificate`` holds that x, shifted where
    a constant is free, and the best η at hand. Where x is not a finite vector of the right length,
    it is None, as are the figures and the violation's residual.

    Attributes:
        eta_status: "absent", "good", "weak", "unusable" or "unchecked".
        slip: "sign", "half", "double" or "scale", if such a mistake accounts for the error.
        notes: explanations, in words.
        reference: our own x, if we had to solve.

    Examples:
        >>> verdict = hypercert.gate(hypercert.Problem([[0, 1, 2]], [1, 1, -2]), [2.0, 1.875, 0.0])
        >>> verdict
        <GateVerdict rejected: the objective's relative error is at least 6.2%>
        >>> verdict.at_fault
        ('x',)
    """

    def _headline(self) -> str:
        return f"{self.status}: {headline(self)}"

    def _lines(self) -> list[str]:
        return describe(summarize(self))

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each vertex: its ``x`` as judged, and its estimated ``share`` of the gap.

        Raises:
            InputError: if x was not a finite vector of the right length.
        """
        shares = self._shares()
        x = self.certificate.x.floats()
        return Table({"name": self.problem.names, "x": x, "share": shares}, "name").to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each vertex's share of the gap, on ``ax`` or in a new figure.

        Raises:
            InputError: if x was not a finite vector of the right length.
        """
        shares, problem = Vector(self._shares().round(12)), self.problem
        return plot(
            Scene(problem.hypergraph, shares, "Share of the error", fixed=problem.fixed), ax
        )

    def _shares(self) -> Floats:
        if self.gap is None:
            raise InputError(f"there is no x to show: {self.notes[0]}")
        shares = blame(self)
        return np.zeros(self.problem.n) if shares is None else shares.vertices
