"""The support query by itself (Corollary 4.7)."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpq

import certify
from certify import MalformedError, SupportCertificate, SupportVerdict
from certify.internal import (
    Floats,
    Numbers,
    as_vector,
    decimal,
    require_length,
    require_support_applies,
    require_type,
)

from .._show import Displayed, ProgressOption, Scene, Table, plot, report_compiling, working
from .shield import shielded
from .summary import size_line, support_summary, values_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class SupportSolution(Displayed):
    """The exact answer to a support query, and its proof. True only when certified.

    Attributes:
        certificate: a maximizer x, and the flow that proves it one.
        verdict: what the checker proved.

    Examples:
        >>> hypercert.support_query(hypercert.Problem([[0, 1]], [1, -1]), [3])
        <SupportSolution certified: value 3, 2 vertices>
    """

    certificate: SupportCertificate
    verdict: SupportVerdict

    @property
    def value(self) -> mpq:
        """L_s(r), exactly."""
        return self.verdict.value

    @property
    def x(self) -> Floats:
        """A maximizer, as floats."""
        return self.certificate.x.floats()

    def to_pandas(self) -> "DataFrame":
        """The maximizer as the column ``value``, indexed by ``name``."""
        return self._table().to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the maximizer, on ``ax`` or in a new figure. It needs the ``plot`` extra."""
        return plot(Scene(self.verdict.problem.hypergraph, self.certificate.x, "Maximizer"), ax)

    def __bool__(self) -> bool:
        return bool(self.verdict)

    def _headline(self) -> str:
        value = decimal(self.value, 10, up=True)
        return f"{self.verdict.status}: value {value}, {self.verdict.problem.n:,} vertices"

    def _lines(self) -> list[str]:
        return [size_line(self.verdict.problem), *support_summary(self.verdict).lines]

    def _table(self) -> Table:
        return values_table(self.verdict.problem, self.x)


@shielded()
def support_query(
    problem: certify.Problem, budget: Numbers, *, progress: ProgressOption = None
) -> SupportSolution:
    """L_s(r) = max {⟨s, x⟩ : R_e(x) ≤ r_e on every edge}, for budgets r ≥ 0.

    Args:
        problem: one with no mass, bound or direction.
        budget: r: one value for each edge and then, if λ > 0, a bound on |x_v| for each vertex.
        progress: True shows a line while the work lasts.

    Returns:
        The exact value, a maximizer and the proof.

    Raises:
        InputError: for a negative budget, the wrong number of them, or a general problem.

    Examples:
        >>> path = hypercert.Problem([[0, 1], [1, 2]], [1, 0, -1])
        >>> hypercert.support_query(path, [2, "1/3"]).value
        mpq(7,3)
    """
    require_type(problem, certify.Problem, "problem")
    require_support_applies(problem)
    budget = as_vector(budget, "budget")
    if problem.lam > 0:
        require_length(budget, problem.m + problem.n, "budget", "edges and vertices")
    else:
        require_length(budget, problem.m, "budget", "edges")
    for e in np.flatnonzero(budget.numerators < 0):
        raise MalformedError(f"budget[{e}]: a budget must not be negative")
    import hypercert_solver  # Here, so that `check` does not wait for Numba.

    with working("support", progress), hypercert_solver.on_compile(report_compiling):
        certificate = hypercert_solver.support_query(problem, budget)
        verdict = certify.check_support(problem, certificate, budget)
    if not verdict:
        raise RuntimeError(f"the checker refused our support flow: {verdict.violations[0]}")
    return SupportSolution(certificate, verdict)
