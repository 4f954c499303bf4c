"""How much error the gate lets pass."""

from dataclasses import dataclass

from gmpy2 import mpq

from certify.internal import Number, tolerances

_DEFAULT_RTOL = "1e-6"


@dataclass(frozen=True)
class Tolerance:
    rtol: mpq
    atol: mpq

    @staticmethod
    def of(rtol: Number | None = None, atol: Number | None = None) -> "Tolerance":
        """From what a user gave, with the gate's defaults."""
        return Tolerance(*tolerances(rtol, atol, _DEFAULT_RTOL))
