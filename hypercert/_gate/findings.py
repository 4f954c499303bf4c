"""What the gate proved about an x, and what it found out about why."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from certify import Vector, Verdict

from .clipping import Move


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Verdict):
    """The data of a ``GateVerdict``, from which its summary is made."""

    eta_status: str = "absent"
    slip: str | None = None
    notes: tuple[str, ...] = ()
    reference: Vector | None = field(default=None, repr=False)
    _moves: tuple[Move, ...] = field(default=(), repr=False)  # by clipping; the largest first

    @property
    def at_fault(self) -> tuple[str, ...]:
        """Which of "x" and "eta" are wrong. Only x decides the status."""
        wrong = {"x": self.status == "rejected", "eta": self.eta_status in ("weak", "unusable")}
        return tuple(name for name in wrong if wrong[name])

    @property
    def clipped(self) -> int:
        """At how many vertices x lay outside its bounds, and was moved onto them."""
        return len(self._moves)

    @property
    def largest_move(self) -> mpq:
        """The longest of those moves, or 0."""
        return abs(self._moves[0].excess) if self._moves else mpq(0)

    @property
    def relative_error_at_most(self) -> mpq | None:
        """At least (P(x) − OPT) / |OPT − c|. None unless OPT is proved not to be c."""
        if self.gap is None:
            return None
        least, _ = optimum_size(self)
        return self.gap / least if least else None

    @property
    def relative_error_at_least(self) -> mpq | None:
        """At most (P(x) − OPT) / |OPT − c|. None where OPT is c, or their η proved x."""
        if self.gap is None or self.error_at_least is None:
            return None
        _, most = optimum_size(self)
        return self.error_at_least / most if most else None


def optimum_size(verdict: Verdict) -> tuple[mpq, mpq]:
    """Bounds on |OPT − c|, where c is the part of P that the fixed values alone decide."""
    constant = verdict.problem.constant
    low = mpq(verdict.lower) - constant
    high = mpq(verdict.upper) - (verdict.error_at_least or 0) - constant  # of x, or of its rival
    return max(mpq(0), low, -high), max(-low, high)
