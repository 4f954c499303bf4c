"""The gate as an assertion, for pytest or any other test runner."""

from certify import Problem
from certify.internal import Number

from ._gate import Dual, GateVerdict, Potential, gate

__all__ = ["assert_optimal"]


def assert_optimal(
    problem: Problem,
    x: Potential,
    eta: Dual = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    *,
    bound_tol: Number | None = None,
    xtol: Number | None = None,
    value: Number | None = None,
) -> GateVerdict:
    """``hypercert.gate`` with the same arguments, which returns only if x is certified.

    Args:
        problem: the problem that the solver was given.
        x: the solver's answer, in any form that ``gate`` takes.
        eta: its dual, if it has one.
        rtol: the error allowed in the objective, as a share of the energy at the optimum: 1e-6, or
            0 if only atol is given.
        atol: the absolute error allowed in the objective: 0 by default.
        bound_tol: how far x may lie outside a bound, relative to the size of the solution.
        xtol: how far x may be from every minimizer, at each vertex. Given alone, it is the whole
            tolerance.
        value: what the solver takes the objective of x to be.

    Returns:
        The verdict, which is certified.

    Raises:
        AssertionError: if x is not certified, with the diagnosis as its message.
        InputError: where ``gate`` raises it.

    Examples:
        >>> from hypercert.testing import assert_optimal
        >>> assert_optimal(hypercert.Problem([[0, 1, 2]], [1, 1, -2]), [2.0, 2.0, 0.0]).status
        'certified'
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    verdict = gate(problem, x, eta, rtol, atol, bound_tol=bound_tol, xtol=xtol, value=value)
    if not verdict:
        raise AssertionError(str(verdict).removeprefix("status").lstrip())
    return verdict
