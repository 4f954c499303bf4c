"""What an iterate's x would cost under g, beyond what it costs under the chords."""

import math

import numpy as np

from .arithmetic import log2
from .chords import Chords
from .gadgets import Gadgets
from .state import State

_NOTICEABLE = 256  # An error so many times below an edge's largest may be the iterate's own blur.


class Shortfall:
    def __init__(self, gadgets: Gadgets, chords: dict[int, Chords]) -> None:
        self._gadgets = gadgets
        with_chords = np.flatnonzero(np.isin(gadgets.edge, list(chords))).tolist()
        self._below = {i: chords[gadgets.edge[i]].shortfall() for i in with_chords}
        self._first_hinge = len(gadgets.kept) + np.searchsorted(gadgets.gadget, with_chords)
        self._errors: dict[int, np.ndarray] = {}

    def measure(self, state: State) -> float:
        """log₂ of that error. A gadget's first hinges hold each pin's height above one hub."""
        for (i, below), first in zip(self._below.items(), self._first_hinge, strict=True):
            heights = np.sort(state.drop[first : first + len(below) + 1])[::-1]
            unpaid = below * -np.diff(heights)
            rate = state.load[i] + state.data.gadget[i] * unpaid.sum() / 2
            self._errors[int(self._gadgets.edge[i])] = unpaid * rate
        return log2(sum(own.sum() for own in self._errors.values())) if self._errors else -math.inf

    def missed(self, allowed: float) -> dict[int, np.ndarray]:
        """By edge, the t at which the last error arose, the worst first. ``allowed`` is a log₂."""
        found, share = {}, allowed - math.log2(len(self._errors))
        for edge, errors in self._errors.items():
            if log2(errors.sum()) > share:
                worst = np.argsort(-errors)
                found[edge] = 1 + worst[errors[worst] * _NOTICEABLE >= errors.max()]
        return found
