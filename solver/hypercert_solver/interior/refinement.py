"""Any precision from float steps, with one scale for all links or with one for each.

Now and then the iterate is *rounded* to an exact point, and *restarted* from there: its residuals
are recomputed from the integers, and its floats are rescaled to stand for a correction to that
point. So no float underflows, at any tolerance. The two kinds of scale differ in when that is due,
and in how fine the grids must be.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from ..numbers import log2
from ..rounding import Point
from .restart import magnify, rebase
from .start import Start
from .state import State

_GUARD_BITS = 8  # How far the grids lie below the smallest change that matters.
_ARC_GUARD_BITS = 16  # And below the smallest flow or slack, where each must keep its sign.
_WORD_BITS = 57
# The floats' estimate can be several times too low, and a refused offer doubles the memory.
_LARGE, _CAUTION_BITS = 2_000_000, 3  # Arcs, and the margin that so many get.
_LARGEST_BITS = 106  # A flow or slack so far above the gap's root is as good as infinite.


class Refinement(ABC):
    """Gaps are binary logarithms."""

    def __init__(self, state: State) -> None:
        self.state, self._restarted_at = state, state.log_gap()

    @abstractmethod
    def is_due(self) -> bool:
        """Whether the floats have drifted so far since the last restart that they need another."""

    @abstractmethod
    def is_safe(self, log_gap: float, fussy: bool) -> bool:
        """Whether negative arcs would leave a rounded point near that gap, by the floats.

        A ``fussy`` test also wants no slow repair.
        """

    @abstractmethod
    def round(self, log_gap: float) -> Point:
        """The iterate made exact, on grids just fine enough for that gap."""

    @abstractmethod
    def restart(self, point: Point) -> None:
        """Go on from a rounded point, with true residuals and with the floats again near 1."""

    def _drift(self) -> float:
        return abs(self.state.log_gap() - self._restarted_at)

    def _grid(self, log_gap: float) -> float:
        """For a link of weight 1. It needs only half the digits of the gap."""
        return (log_gap - math.log2(len(self.state.network.high))) / 2 - _GUARD_BITS


class OneScale(Refinement):
    """The quick kind, for a ``NodeSystem``."""

    _RESTART_BITS = 44  # The gap may fall so far between restarts.

    def __init__(self, start: Start, dominating: bool) -> None:
        super().__init__(start.state(banded=False, dominating=dominating))
        self._spread = start.guess.spread

    def is_due(self) -> bool:
        return self._drift() > self._RESTART_BITS

    def is_safe(self, log_gap: float, fussy: bool) -> bool:
        it, bound = self.state.iterate, log_gap - 1 - 2 * self.state.scaling.magnitude
        if fussy and it.network.arcs > _LARGE:
            bound -= _CAUTION_BITS
        if not log2(it.intrusion()) <= bound:
            return False
        if self.state.base is not None:
            return True
        # With direction or bounds, any backward flow must be sent another way, which is slow.
        if fussy and it.network.strictly_one_way:
            bound = -math.inf
        if log2(it.reversal()) <= bound:
            return True
        # An arc that began to carry in the last step is still weak in that step's factor, so its
        # excess has gone the long way round.
        it.factorize()
        return log2(it.reversal()) <= bound

    def round(self, log_gap: float) -> Point:
        net, scaling = self.state.network, self.state.scaling
        grid, shift = self._grid(log_gap) - self._spread / 4, int(scaling.shift)
        log_current = grid + shift
        if net.arcs and net.strictly_one_way:
            least = np.log2(self.state.iterate.arcs.flow.min()) + shift
            # The guard gives way, by up to a half, to keep the currents within one word.
            short = np.log2(self.state.iterate.arcs.flow.max()) + shift - _WORD_BITS
            guarded = np.clip(short, least - _ARC_GUARD_BITS, least - _ARC_GUARD_BITS / 2)
            log_current = min(log_current, scaling.magnitude + guarded)
        point = self.state.rounded(grid - shift, log_current)
        # Restarts clip f and z, so that a stiffness grows only so far.
        point.stiffness[abs(point.stiffness) > _LARGEST_BITS] *= math.inf
        return point

    def restart(self, point: Point) -> None:
        magnify(self.state)
        rebase(self.state, point, 2.0 ** int(_LARGEST_BITS + self._spread))
        self._restarted_at = self.state.log_gap()


class ScaleByLink(Refinement):
    """For a ``BandedSystem``: conductances may be any distance apart."""

    _RESTART_BITS = 16

    def __init__(self, start: Start, dominating: bool) -> None:
        super().__init__(start.state(banded=True, dominating=dominating))
        self._shift = np.asarray(self.state.scaling.shift)
        self._arc_shift = self._shift[: start.network.arcs]  # A view.

    def is_due(self) -> bool:
        arcs = self.state.iterate.arcs
        turned = abs(np.log2(arcs.flow / arcs.slack)).max(initial=0)
        return self._drift() > self._RESTART_BITS or turned > 2 * self._RESTART_BITS

    def is_safe(self, log_gap: float, fussy: bool) -> bool:
        # A flow that balancing would empty hides what its arc must really do, at a scale that the
        # steps have yet to reach.
        net, it = self.state.network, self.state.iterate
        if not net.strictly_one_way:
            return True
        return bool((-it.balanced_currents[: net.arcs] > it.arcs.flow / 16).all())

    def round(self, log_gap: float) -> Point:
        grid, arcs, shift = self._grid(log_gap), self.state.iterate.arcs, self._arc_shift
        finest = self.state.scaling.magnitude - _ARC_GUARD_BITS
        least_slack = (np.log2(arcs.slack) - shift).min(initial=np.inf)
        least_flow = (np.log2(arcs.flow) + shift).min(initial=np.inf)
        log_drop = min(grid - self._shift.max(), finest + least_slack)
        return self.state.rounded(log_drop, min(grid + self._shift.min(), finest + least_flow))

    def restart(self, point: Point) -> None:
        state, it = self.state, self.state.iterate
        magnify(state)
        turn = np.frexp(it.arcs.flow / it.arcs.slack)[1] // 2  # It makes each arc's f and z alike.
        self._arc_shift += turn
        it.arcs = it.arcs._replace(
            flow=np.ldexp(it.arcs.flow, -turn),
            slack=np.ldexp(it.arcs.slack, turn),
        )
        rebase(state, point, 2.0**_LARGEST_BITS)
        self._restarted_at = state.log_gap()
