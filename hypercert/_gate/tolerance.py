"""How much error the gate lets pass."""

from dataclasses import dataclass

from gmpy2 import mpq

from certify import MalformedError, exact
from certify.internal import Number, tolerances

_DEFAULT = "1e-6"


@dataclass(frozen=True)
class Tolerance:
    """rtol and bound_tol are shares of the yardstick, the energy at the optimum."""

    rtol: mpq
    atol: mpq
    bound_tol: mpq

    def __post_init__(self) -> None:
        for name in ("rtol", "atol", "bound_tol"):
            if getattr(self, name) < 0:
                raise MalformedError(f"--{name.replace('_', '-')} ({name}=) must not be negative")

    @staticmethod
    def of(
        rtol: Number | None = None, atol: Number | None = None, bound_tol: Number | None = None
    ) -> "Tolerance":
        """From what a user gave, with the gate's defaults."""
        slack = exact(_DEFAULT if bound_tol is None else bound_tol, "--bound-tol")
        return Tolerance(*tolerances(rtol, atol, _DEFAULT), slack)
