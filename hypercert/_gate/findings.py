"""What the gate proved about an x, and what it found out about why."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Self

from gmpy2 import mpq

from certify import Vector, Verdict, XError
from certify.internal import Yardstick

from .clipping import Clipped, Overshoot
from .vertex_errors import VertexErrors


@dataclass(frozen=True)
class Location:
    """How far x is from the minimizers."""

    witness: Verdict  # on the certificate whose bars enclose them
    error: XError
    errors: VertexErrors
    vertex: int | None
    near: bool | None  # whether x is within xtol; None if neither is proved


@dataclass(frozen=True, eq=False, repr=False)
class Findings(Verdict):
    """The data of a ``GateVerdict``, from which its summary is made."""

    eta_status: str = "absent"
    slip: str | None = None
    notes: tuple[str, ...] = ()
    reference: Vector | None = None
    claimed: mpq | None = None
    _witness: Verdict | None = None  # on the certificate that bounds the optimum
    _location: Location | None = None
    _yardstick: Yardstick = Yardstick(mpq(0), None)  # noqa: RUF009
    _clipped: Clipped | None = None
    _overshoot: Overshoot | None = None
    _is_cut: bool = False
    _vague: bool = False  # whether a smaller gap could change the status

    @classmethod
    def _of(cls, verdict: Verdict | None, **changes: object) -> Self:
        """All that a verdict holds, and more. With no verdict, nothing is proved."""
        names = [field.name for field in fields(Verdict if verdict is None else verdict)]
        kept = {name: getattr(verdict, name, None) for name in names}
        return cls(**kept | changes)  # type: ignore[arg-type]

    @property
    def at_fault(self) -> tuple[str, ...]:
        """Which of "x", "value" and "eta" are wrong. η never decides the status."""
        conditions = {violation.condition for violation in self.violations}
        wrong = {
            "x": bool(conditions - {"value"}),
            "value": "value" in conditions,
            "eta": self.eta_status in ("weak", "unusable"),
        }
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

    @property
    def x_error_at_most(self) -> mpq | None:
        """At least the largest |x_v − x*_v|, for every minimizer x*, if that was bounded."""
        return None if self.x_error is None else self.x_error.at_most

    @property
    def x_error_at_least(self) -> mpq | None:
        """At most the largest |x_v − x*_v|, for every minimizer x*, if that was bounded."""
        return None if self.x_error is None else self.x_error.at_least

    @property
    def x_error_vertex(self) -> Hashable | None:
        """The name of the vertex with that error; where none is proved, of the widest bounds."""
        vertex = None if self._location is None else self._location.vertex
        return None if vertex is None else self.problem.names[vertex]
