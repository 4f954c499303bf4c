"""What a check proved, and what follows from it. Every number is exact or rounded outward."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from ..model import Certificate, InputError, Problem, sqrt_up, sums
from .conditions import imbalance
from .objective import dual_value, norms, ranges
from .violations import Violation


@dataclass(frozen=True, eq=False)
class Verdict:
    """``certified``, ``loose`` or ``rejected``; true only when certified. None is "not proved"."""

    status: str
    lower: mpq | None  # at most −D(η), so at most OPT
    upper: mpq | None  # P(x), exactly
    gap: mpq | None  # upper − lower
    allowed: mpq | None  # atol + rtol · max(0, −P(x))
    violations: tuple[Violation, ...]
    support_value: mpq | None  # L_s(r), if a support block holds
    error_at_least: mpq | None  # at most P(x) − OPT, if a rival was given
    problem: Problem = field(repr=False)
    certificate: Certificate = field(repr=False)

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def support(self) -> bool:
        """Whether a support block was checked and holds."""
        return self.support_value is not None

    def _proved_gap(self) -> mpq:
        if self.gap is None:
            raise InputError("no gap was proved, so nothing follows from it")
        return self.gap

    def exact_gap(self) -> mpq:
        """P(x) + D(η) with no rounding. Many distinct weights make it millions of bits long."""
        self._proved_gap()
        return self.upper + dual_value(self.problem, self.certificate.eta).exact()

    def edge_shares(self) -> list[mpq]:
        """Each edge's exact, non-negative share of the gap: w R²/2 + ‖η_e‖₁²/(8w) − ⟨η_e, x⟩."""
        self._proved_gap()
        problem, x, eta = self.problem, self.certificate.x, self.certificate.eta
        products = sums(eta.edge, eta.value.numerators * x.numerators[eta.vertex], problem.m)
        rows = (problem.weights, ranges(problem.hypergraph, x), norms(problem, eta), products)
        p, q = x.denominator, eta.value.denominator
        return [
            w * mpq(r * r, 2 * p * p) + mpq(norm * norm, 8 * q * q) / w - mpq(product, p * q)
            for w, r, norm, product in zip(*rows, strict=True)
        ]

    def vertex_shares(self) -> list[mpq]:
        """The rest of the gap, by vertex: (λ d x − (s − Bη))² / (2 λ d), and 0 for λ = 0."""
        self._proved_gap()
        problem = self.problem
        residuals, over = imbalance(problem, self.certificate.eta)
        grounds = (problem.lam * degree for degree in problem.hypergraph.degrees)
        return [
            (g * x + mpq(residual, over)) ** 2 / (2 * g) if g else mpq(0)
            for g, x, residual in zip(grounds, self.certificate.x, residuals, strict=True)
        ]

    def bregman_bound(self) -> mpq:
        """At least P(x) − OPT, the Bregman distance to the optimal set (5.7, Corollary 5.9)."""
        return self._proved_gap()

    def energy_distance_bound(self) -> mpq:
        """At least Σ w_e (R_e(x) − R_e(x*))² at any optimum x*.

        With edges of at most two pins it is also at least ‖x − x*‖²_L (Corollary 5.10).
        """
        return 2 * self._proved_gap()

    def squared_distance_bound(self) -> mpq:
        """At least ‖x − x*‖²_D = Σ d_v (x_v − x*_v)², for λ > 0 (Corollary 6.4)."""
        if self.problem.lam == 0:
            raise InputError("the gap bounds the distance to x* only when lambda > 0")
        return 2 * self._proved_gap() / self.problem.lam

    def distance_bound(self) -> mpq:
        """At least ‖x − x*‖_D, for λ > 0."""
        return sqrt_up(self.squared_distance_bound())

    def error_bars(self) -> list[mpq]:
        """For each vertex, at least |x_v − x*_v|, for λ > 0."""
        return error_bars(self.problem, self.distance_bound())

    def response_bounds(self) -> tuple[mpq, mpq]:
        """Bounds on −2·OPT, which for a demand of +1 at u and −1 at v is the response R(u, v)."""
        width = 2 * self._proved_gap()
        least = mpq(-2) * self.upper
        return least, least + width


def error_bars(problem: Problem, distance: mpq) -> list[mpq]:
    """If ‖x − y‖_D ≤ distance, then |x_v − y_v| ≤ distance/√d_v. A vertex in no edge gets 0."""
    degrees = problem.hypergraph.degrees
    bars = {
        top: sqrt_up(distance * distance * mpq(degrees.denominator, top)) if top else mpq(0)
        for top in set(degrees.numerators)
    }
    return [bars[top] for top in degrees.numerators]


@dataclass(frozen=True, eq=False)
class SupportVerdict:
    """``certified`` with the exact value L_s(r), or ``rejected``; true only when certified."""

    status: str
    value: mpq | None
    violations: tuple[Violation, ...]
    problem: Problem = field(repr=False)

    def __bool__(self) -> bool:
        return self.status == "certified"
