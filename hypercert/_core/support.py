"""The support query by itself (Corollary 4.7)."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

import certify
from certify import MalformedError, SupportCertificate, SupportVerdict
from certify.internal import Floats, Numbers, as_vector, require_length, require_type


@dataclass(frozen=True, eq=False)
class SupportSolution:
    """The exact answer to a support query, and its proof."""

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

    def __bool__(self) -> bool:
        return bool(self.verdict)


def support_query(problem: certify.Problem, budget: Numbers) -> SupportSolution:
    """L_s(r) = max {⟨s, x⟩ : R_e(x) ≤ r_e on every edge}, for budgets r ≥ 0.

    There is one budget for each edge and then, if λ > 0, one bound on |x_v| for each vertex.

    >>> support_query(certify.Problem([[0, 1], [1, 2]], [1, 0, -1]), [2, "1/3"]).value
    mpq(7,3)
    """
    require_type(problem, certify.Problem, "problem")
    budget = as_vector(budget, "budget")
    if problem.lam > 0:
        require_length(budget, problem.m + problem.n, "budget", "edges and vertices")
    else:
        require_length(budget, problem.m, "budget", "edges")
    for e in np.flatnonzero(budget.numerators < 0):
        raise MalformedError(f"budget[{e}]: a budget must not be negative")
    import hypercert_solver  # Here, so that `check` does not wait for Numba.

    certificate = hypercert_solver.support_query(problem, budget)
    verdict = certify.check_support(problem, certificate, budget)
    if not verdict:
        raise RuntimeError(f"the checker refused our support flow: {verdict.violations[0]}")
    return SupportSolution(certificate, verdict)
