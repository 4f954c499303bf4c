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
    xtol: mpq | None = None
    tests_objective: bool = True  # Given alone, xtol is the whole tolerance.
    tests_bounds: bool = True

    def __post_init__(self) -> None:
        for name in ("rtol", "atol", "bound_tol", "xtol"):
            if (getattr(self, name) or 0) < 0:
                raise MalformedError(f"--{name.replace('_', '-')} ({name}=) must not be negative")
        if self.xtol is None and not (self.tests_objective and self.tests_bounds):
            raise MalformedError("only --xtol can take the place of the other tolerances")

    @staticmethod
    def of(
        rtol: Number | None = None,
        atol: Number | None = None,
        bound_tol: Number | None = None,
        xtol: Number | None = None,
    ) -> "Tolerance":
        """From what a user gave, with the gate's defaults."""
        tests_objective = xtol is None or rtol is not None or atol is not None
        return Tolerance(
            *tolerances(rtol, atol, _DEFAULT),
            exact(_DEFAULT if bound_tol is None else bound_tol, "--bound-tol"),
            None if xtol is None else exact(xtol, "--xtol"),
            tests_objective,
            tests_objective or bound_tol is not None,
        )
