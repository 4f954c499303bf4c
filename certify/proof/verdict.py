"""What a check proved. Every number is exact or rounded outward."""

from dataclasses import KW_ONLY, dataclass

from gmpy2 import mpq

from ..model import (
    Certificate,
    InputError,
    Problem,
    decimal,
    float_down,
    float_up,
    short,
    sqrt_up,
)
from . import implications
from .conjugate import unmet_demand
from .cost import edge_shares
from .enclosure import Enclosure
from .objective import dual_value
from .vertex_error import XError
from .violations import Violation


@dataclass(frozen=True, eq=False)
class Verdict:
    """What ``check`` found. It is true only when certified. None stands for "not proved".

    The numbers are exact fractions. Those that end in ``_float`` are rounded outward, so they are
    still true. The methods raise ``InputError`` if no gap was proved.

    Attributes:
        status: ``certified``; ``loose``, if the bounds hold but are too far apart; or ``rejected``.
        lower: at most OPT, the least value of P. It is −D(η), or a little less.
        upper: P(x), which is at least OPT.
        gap: upper − lower, which is at least the error P(x) − OPT.
        allowed: the largest gap that the tolerance lets pass.
        violations: the conditions that are false.
        support_value: L_s(r), if the certificate has a support block that holds.
        error_at_least: at most P(x) − OPT, if a rival was given.
        problem: the problem that was checked.
        certificate: the answer that was checked.
        enclosure: bounds on the minimizers at each vertex, if the certificate has bars that hold.
        x_error: how far x is from the minimizers, by those bounds.
        xtol: how far it may be, if that was asked.

    Examples:
        >>> answer = certify.Certificate([2], certify.PinVector([], [], []))
        >>> verdict = certify.check(certify.Problem([], [3], mass=[1]), answer)
        >>> verdict
        <Verdict loose: optimum in [-4.5, -4], gap 0.5>
        >>> f"{verdict.gap_float:.2e}", verdict.error_bars()
        ('5.00e-01', [mpq(1,1)])
    """

    status: str
    lower: mpq | None
    upper: mpq | None
    gap: mpq | None
    allowed: mpq | None
    violations: tuple[Violation, ...]
    support_value: mpq | None
    error_at_least: mpq | None
    problem: Problem
    certificate: Certificate
    _: KW_ONLY
    enclosure: Enclosure | None = None
    x_error: XError | None = None
    xtol: mpq | None = None

    def __bool__(self) -> bool:
        return self.status == "certified"

    def __repr__(self) -> str:
        if self.violations:
            return f"<Verdict {self.status}: {_first_of(self.violations)}>"
        ends = f"{decimal(self.lower, 12, up=False)}, {decimal(self.upper, 12, up=True)}"
        return f"<Verdict {self.status}: optimum in [{ends}], gap {decimal(self.gap, 3, up=True)}>"

    @property
    def support(self) -> bool:
        """Whether a support block was checked and holds."""
        return self.support_value is not None

    @property
    def lower_float(self) -> float | None:
        """``lower``, rounded down."""
        return None if self.lower is None else float_down(self.lower)

    @property
    def upper_float(self) -> float | None:
        """``upper``, rounded up."""
        return None if self.upper is None else float_up(self.upper)

    @property
    def gap_float(self) -> float | None:
        """``gap``, rounded up. It is 0.0 only if the gap is exactly 0."""
        return None if self.gap is None else float_up(self.gap)

    def _proved_gap(self) -> mpq:
        if self.gap is None:
            raise InputError("no gap was proved, so nothing follows from it")
        return self.gap

    def exact_gap(self) -> mpq:
        """P(x) + D(η) with no rounding. Many distinct weights make it millions of bits long."""
        self._proved_gap()
        problem, eta = self.problem, self.certificate.eta
        return self.upper + dual_value(problem, eta, unmet_demand(problem, eta)).exact()

    def edge_shares(self) -> list[mpq]:
        """Each edge's exact, non-negative share of the gap: its terms of P and D, less ⟨η_e, x⟩."""
        self._proved_gap()
        return edge_shares(self.problem, self.certificate.x, self.certificate.eta)

    def vertex_shares(self) -> list[mpq]:
        """The rest of the gap, by vertex: M x²/2 + φ(r) − r·x. It is 0 with no mass or bound."""
        self._proved_gap()
        return implications.vertex_shares(self.problem, self.certificate)

    def bregman_bound(self) -> mpq:
        """At least P(x) − OPT, the Bregman distance to the optimal set (5.7, Corollary 5.9)."""
        return self._proved_gap()

    def energy_distance_bound(self) -> mpq:
        """At least Σ w_e (f_e(x) − f_e(x*))² at any optimum x*, under the quadratic cost.

        With ordinary edges of at most two pins it is also at least ‖x − x*‖²_L (Corollary 5.10).
        """
        if self.problem.cost == "linear":
            raise InputError("the gap bounds the edges' spreads only under the quadratic cost")
        return 2 * self._proved_gap()

    def squared_distance_bound(self) -> mpq:
        """At least ‖x − x*‖²_D = Σ d_v (x_v − x*_v)², for λ > 0 (Corollary 6.4)."""
        if self.problem.lam == 0:
            raise InputError("the gap bounds the distance to x* only when lambda > 0")
        return 2 * self._proved_gap() / self.problem.lam

    def distance_bound(self) -> mpq:
        """At least ‖x − x*‖_D, for λ > 0."""
        return sqrt_up(self.squared_distance_bound())

    def error_bars(self) -> list[mpq | None]:
        """For each vertex, at least |x_v − x*_v|, or None if nothing bounds that.

        It is the less of √(2·gap/M_v) and what the certificate's bars prove; 0 if v is fixed.
        """
        problem, error = self.problem, self.x_error
        if error is None and problem.lam == 0 and not (problem.massive | problem.fixed).any():
            raise InputError(
                "there are error bars only when lambda > 0, or a vertex has a mass; "
                "solve with bars=True to prove them anywhere"
            )
        bars = implications.bars_from_gap(problem, self._proved_gap())
        return bars if error is None else implications.narrowed(bars, error.bars)

    def response_bounds(self) -> tuple[mpq, mpq]:
        """Bounds on −2·OPT, which for a demand of +1 at u and −1 at v is the response R(u, v)."""
        width = 2 * self._proved_gap()
        least = mpq(-2) * self.upper
        return least, least + width


@dataclass(frozen=True, eq=False)
class SupportVerdict:
    """What ``check_support`` found. It is true only when certified.

    Attributes:
        status: ``certified`` or ``rejected``.
        value: the support value L_s(r), exactly, if it was proved.
        violations: the conditions that are false.
        problem: the problem that was checked.

    Examples:
        >>> none = certify.PinVector([], [], [])
        >>> flow = certify.SupportFlow([0], [], [], [], none, none)
        >>> answer = certify.SupportCertificate([1], flow)
        >>> certify.check_support(certify.Problem([], [0]), answer, [])
        <SupportVerdict rejected: x_isolated at vertex 0, off by 1>
    """

    status: str
    value: mpq | None
    violations: tuple[Violation, ...]
    problem: Problem

    def __bool__(self) -> bool:
        return self.status == "certified"

    def __repr__(self) -> str:
        found = f"value {short(self.value)}" if self else _first_of(self.violations)
        return f"<SupportVerdict {self.status}: {found}>"


def _first_of(violations: tuple[Violation, ...]) -> str:
    first, *others = violations
    return f"{first}, and {len(others)} more" if others else str(first)
