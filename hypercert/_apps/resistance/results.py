"""The response of one pair, and of many."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from gmpy2 import mpq

from certify import InputError, Verdict
from certify.internal import float_down, float_up, interval

from ..._core import Solution, unpinned
from ..._proofs import short_text, summary
from ..._show import Displayed, Scene, Table, plot
from ..common import float_bar, headed, shown_bar, to_float, worst_status

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

_LISTED = 10


@dataclass(frozen=True)
class Response(Displayed):
    """``lower`` ≤ R(u, v) ≤ ``upper``. True only when certified.

    Attributes:
        u: where one unit enters.
        v: where it leaves.
        status: ``certified`` or ``loose``. A pair of a batch that failed has ``error`` (bad
            input) or ``fault`` (ours, or a worker's).
        lower: an exact fraction; ``math.inf`` if nothing can flow from u to v; None on failure.
        upper: likewise.
        message: why the pair failed.

    Examples:
        >>> hypercert.response([["a", "b"], ["b", "c"]], "a", "c", exact=True)
        <Response certified: R(a, c) exactly 2>
    """

    u: Hashable
    v: Hashable
    status: str
    lower: mpq | float | None = None
    upper: mpq | float | None = None
    message: str | None = None
    _scene: ClassVar[Scene | None] = None  # These are not fields: they are no part of the value.
    _potentials: ClassVar[Solution | None] = None

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def value(self) -> float:
        """The middle of the interval as a float, or NaN if the pair failed."""
        if not (isinstance(self.lower, mpq) and isinstance(self.upper, mpq)):
            return math.nan if self.lower is None else math.inf
        return to_float((self.lower + self.upper) / 2)

    @property
    def error_bar(self) -> float:
        """At least |value − R(u, v)|, the rounding of ``value`` included."""
        if not (isinstance(self.lower, mpq) and isinstance(self.upper, mpq)):
            return math.nan if self.lower is None else 0.0
        return float_bar((self.lower + self.upper) / 2, (self.upper - self.lower) / 2)

    @property
    def potentials(self) -> Solution:
        """With ``bars=True``: ``x``, and bounds on every minimizer in ``x_lower`` and ``x_upper``.

        They are measured from the ground, or from v where no ground is joined to it.
        """
        if self._potentials is None:
            raise InputError(
                "potentials need bars=True, and one pair with a response above 0 and finite"
            )
        return self._potentials

    def to_pandas(self) -> "DataFrame":
        """The row of the command as a data frame, with the bounds rounded outward."""
        return _table([self]).to_pandas()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the potentials, on ``ax`` or on a new figure. ``responses`` does not keep them."""
        if self._scene is None:
            raise InputError("nothing to draw: this pair has no potentials, or is one of a batch")
        return plot(self._scene, ax)

    def _with(self, scene: Scene, potentials: Solution | None) -> "Response":
        object.__setattr__(self, "_scene", scene)
        object.__setattr__(self, "_potentials", potentials)
        return self

    def _ends(self) -> tuple[str | None, str | None]:
        if isinstance(self.lower, mpq) and isinstance(self.upper, mpq):
            return interval(self.lower, self.upper)
        return (None, None) if self.lower is None else ("inf", "inf")

    def _words(self) -> str:
        if self.message is not None:
            return f"unknown: {self.message}"
        if self.lower == self.upper and len(str(self.lower)) <= 80:
            return f"exactly {self.lower}"
        return "in [{}, {}]".format(*self._ends())

    def _findings(self) -> list[str]:
        why = ["          no path leads from the first vertex to the second"]
        lines = [f"response  {self._words()}", *why * (self.lower == math.inf)]
        return lines + (
            [_bars_line(self._potentials.verdict)] if self._potentials is not None else []
        )

    def _headline(self) -> str:
        return f"{self.status}: R({short_text(self.u)}, {short_text(self.v)}) {self._words()}"

    def _lines(self) -> list[str]:
        return summary(self.status, self._findings())


def _bars_line(verdict: Verdict) -> str:
    count, words = unpinned(verdict) or (1, "no bounds were proved")
    if count or verdict.x_error is None:
        return f"x         {words}"
    widest = shown_bar(verdict.x_error.at_most or mpq(0))
    return f"x         each potential is within {widest} of every minimizer's"


class Responses(Displayed, list[Response]):
    """A list with a ``Response`` for each pair, which shows itself as a table."""

    def to_pandas(self) -> "DataFrame":
        """The rows of the command as a data frame, with the bounds rounded outward."""
        return self._table().to_pandas()

    def _status(self) -> str:
        return worst_status(found.status for found in self)

    def _headline(self) -> str:
        return f"{sum(map(bool, self))} of {len(self)} certified"

    def _findings(self) -> list[str]:
        return [f"pairs     {self._headline()}"]

    def _lines(self) -> list[str]:
        first = [found._headline() for found in self[:_LISTED]] + ["..."] * (len(self) > _LISTED)
        return summary(self._status(), headed("pairs", [self._headline(), *first]))

    def _table(self) -> Table:
        return _table(self)


def _table(found: Sequence[Response]) -> Table:
    return Table(
        {
            "u": [r.u for r in found],
            "v": [r.v for r in found],
            "lower": [float_down(r.lower) if isinstance(r.lower, mpq) else r.value for r in found],
            "upper": [float_up(r.upper) if isinstance(r.upper, mpq) else r.value for r in found],
            "status": [r.status for r in found],
        }
    )
