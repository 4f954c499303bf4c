"""What the gate proved about an x, and what it found out about why."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from certify import Vector, Verdict


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Verdict):
    """The data of a ``GateVerdict``, from which its summary is made."""

    eta_status: str = "absent"  # or "good", "weak", "unusable", "unchecked"
    slip: str | None = None  # "sign", "half", "double" or "scale"
    notes: tuple[str, ...] = ()
    reference: Vector | None = field(default=None, repr=False)  # our x, if we had to solve

    @property
    def at_fault(self) -> tuple[str, ...]:
        """Which of "x" and "eta" are wrong. Only x decides the status."""
        wrong = {"x": self.status == "rejected", "eta": self.eta_status in ("weak", "unusable")}
        return tuple(name for name in wrong if wrong[name])

    @property
    def relative_error_at_most(self) -> mpq | None:
        """At least (P(x) − OPT) / |OPT|. None unless OPT is proved not to be 0."""
        if self.gap is None or self.upper is None:
            return None
        least_size = (self.error_at_least or 0) - self.upper  # −P of the better of x and ours
        return self.gap / least_size if least_size > 0 else None

    @property
    def relative_error_at_least(self) -> mpq | None:
        """At most (P(x) − OPT) / |OPT|. None where OPT is 0 or we had no need to solve."""
        if self.error_at_least is None or not self.lower:
            return None
        return self.error_at_least / -self.lower
