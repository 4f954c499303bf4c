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
) -> GateVerdict:
    """``hypercert.gate`` with the same arguments, which returns only if x is certified.

    Raises:
        AssertionError: otherwise, with the diagnosis as its message.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line.
    verdict = gate(problem, x, eta, rtol, atol)
    if not verdict:
        raise AssertionError(str(verdict).removeprefix("status").lstrip())
    return verdict
