"""The gate's result, as users see it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from certify import InputError, Vector
from certify.internal import Floats

from .._show import Displayed, Scene, Table, plot
from .blame import blame
from .findings import Findings
from .phrases import headline
from .summary import describe, summarize

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_MOST_MARKED = 3


@dataclass(frozen=True, eq=False)
class GateVerdict(Displayed, Findings):
    """A ``Verdict`` on x alone: ``error_at_least`` ≤ P(x) − OPT ≤ ``gap``. Print it to see why.

    The figures are those of x clipped to its bounds. ``certificate`` holds that x, shifted where
    a constant is free, and the best η at hand. Where x is not a finite vector of the right length,
    it is None, as are the figures and the violation's residual.

    Attributes:
        eta_status: "absent", "good", "weak", "unusable" or "unchecked".
        slip: "sign", "half", "double", "scale" or "complement", if such a mistake accounts for it.
        notes: explanations, in words.
        reference: our own x, if we had to solve.
        claimed: the value that was claimed for x, if any.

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

        Where the gate bounds the error at each vertex, there are also ``error``, by which x is
        proved too high or, if negative, too low; and ``error_at_most``.

        Raises:
            InputError: if x was not a finite vector of the right length.
        """
        shares = self._shares()
        columns = {"x": self.certificate.x.floats(), "share": shares}
        if self._location is not None:
            proved, at_most = self._location.errors.proved, self._location.errors.at_most
            columns["error"] = np.nextafter(proved.floats(), 0)
            most = at_most.value.floats()
            most = np.where(at_most.value.numerators, np.nextafter(most, np.inf), 0)
            columns["error_at_most"] = np.where(at_most.present, most, np.inf)
        return Table({"name": self.problem.names, **columns}, "name").to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each vertex's proved error, or else its share of the gap, on ``ax`` or anew.

        Raises:
            InputError: if x was not a finite vector of the right length.
        """
        return plot(self._scene(), ax)

    def _scene(self) -> Scene:
        graph, fixed, location = self.problem.hypergraph, self.problem.fixed, self._location
        if location is None:
            return Scene(graph, Vector(self._shares().round(12)), "Share of the error", fixed=fixed)
        worst = location.errors.standing_out(_MOST_MARKED)
        return Scene(graph, location.errors.proved, "Proved error of x", fixed=fixed, marked=worst)

    def _shares(self) -> Floats:
        if self.gap is None:
            raise InputError(f"there is no x to show: {self.notes[0]}")
        shares = blame(self)
        return np.zeros(self.problem.n) if shares is None else shares.vertices
