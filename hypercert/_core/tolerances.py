"""The three ways to ask for accuracy, as one pair of exact tolerances."""

import gmpy2
from gmpy2 import mpq

import certify
from certify import InputError, LimitError, Problem
from certify.internal import Number, require_within, tolerances, x_tolerance


def wanted_tolerances(
    problem: Problem,
    rtol: Number | None,
    atol: Number | None,
    exact: bool,
    paper_exponent: Number | None,
) -> tuple[mpq, mpq]:
    """(rtol, atol). What is out of reach is refused here, before any work."""
    if (rtol is not None or atol is not None) + bool(exact) + (paper_exponent is not None) > 1:
        raise InputError("give only one of: --rtol and --atol, --exact, --paper-exponent")
    pins = len(problem.hypergraph.pins)
    if paper_exponent is not None:
        atol = paper_gap(pins, paper_exponent)
    relative, absolute = tolerances(0 if exact else rtol, atol)
    if relative:
        bits = relative.denominator.bit_length() - relative.numerator.bit_length()
        require_within("total_bits", 0 if absolute else pins * bits // 2, "rtol")
    elif not absolute and problem.cost == "quadratic":
        _require_small(problem)
    return relative, absolute


def wanted_xtol(problem: Problem, xtol: Number | None, support: bool) -> mpq | None:
    """The distance allowed at a vertex, exactly."""
    if (distance := x_tolerance(xtol)) is not None:
        if support:
            raise InputError("--xtol does not go with --support, whose flow settles x; use --bars")
        bits = distance.denominator.bit_length() - distance.numerator.bit_length()
        require_within("total_bits", len(problem.hypergraph.pins) * bits, "xtol")
    return distance


def paper_gap(pins: int, exponent: Number) -> mpq:
    """A power of two that is at most exp(−log^C P) (Theorem 5.5), with natural logarithms."""
    power = certify.exact(exponent, "--paper-exponent")
    if power <= 0:
        raise InputError("--paper-exponent: C must be positive")
    with gmpy2.context(precision=100):
        bits = gmpy2.log(max(pins, 2)) ** gmpy2.mpfr(power) / gmpy2.log(2)
    # The extra bit is far more than the rounding above can lose.
    whole = int(gmpy2.ceil(min(bits, 2**62))) + 1
    require_within("exponent", whole * 3 // 10, "--paper-exponent")
    return mpq(1, 1 << whole)


def _require_small(problem: Problem) -> None:
    """The optimum's denominator is a determinant: about one weight's bits for each edge."""
    lam = problem.lam
    weight_bits = problem.weights.bits + max(lam.numerator, lam.denominator).bit_length()
    try:
        require_within("exact_pins", len(problem.hypergraph.pins), "--exact")
        require_within("exact_bits", problem.m * weight_bits, "--exact")
    except LimitError as error:
        raise LimitError(f"{error}; or ask for many digits instead, with --rtol 1e-60") from None
