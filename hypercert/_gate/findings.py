"""What the gate proved about an x, and what it found out about why."""

from dataclasses import dataclass, fields
from typing import Self

from gmpy2 import mpq

from certify import Vector, Verdict
from certify.internal import Yardstick

from .clipping import Clipped, Overshoot


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Verdict):
    """The data of a ``GateVerdict``, from which its summary is made."""

    eta_status: str = "absent"
    slip: str | None = None
    notes: tuple[str, ...] = ()
    reference: Vector | None = None
    _witness: Verdict | None = None  # on the certificate from which all the figures follow
    _yardstick: Yardstick = Yardstick(mpq(0), None)  # noqa: RUF009
    _clipped: Clipped | None = None
    _overshoot: Overshoot | None = None

    @classmethod
    def of(cls, verdict: Verdict | None, **changes: object) -> Self:
        """All that a verdict holds, and more. With no verdict, nothing is proved."""
        names = [field.name for field in fields(Verdict if verdict is None else verdict)]
        kept = {name: getattr(verdict, name, None) for name in names}
        return cls(**kept | changes)  # type: ignore[arg-type]

    @property
    def at_fault(self) -> tuple[str, ...]:
        """Which of "x" and "eta" are wrong. Only x decides the status."""
        wrong = {"x": self.status == "rejected", "eta": self.eta_status in ("weak", "unusable")}
        return tuple(name for name in wrong if wrong[name])

    @property
    def clipped(self) -> int:
        """At how many vertices x lay outside its bounds, and was moved onto them."""
        return 0 if self._clipped is None else len(self._clipped.moved)

    @property
    def largest_move(self) -> mpq:
        """The longest of those moves, or 0."""
        if self._clipped is None or not self.clipped:
            return mpq(0)
        return abs(self._clipped.move[self._clipped.moved[0]])

    @property
    def relative_error_at_most(self) -> mpq | None:
        """At least (P(x) − OPT) / E(x*). None unless that energy is proved not to be 0."""
        least = self._yardstick.at_least
        return mpq(self.gap) / least if least else None

    @property
    def relative_error_at_least(self) -> mpq | None:
        """At most (P(x) − OPT) / E(x*). None where that energy is 0, or their η proved x."""
        most = self._yardstick.at_most
        return self.error_at_least / most if most and self.error_at_least is not None else None
