"""A common level for each component that only light masses hold. Passes work on x less that.

They would only creep toward the level at which the masses take up the whole demand.
"""

import numpy as np

from ..doubles import Doubles

_LIGHT = 2.0**-5  # Of a component's degrees: masses that take long to fill.
_FAR = 8  # Times the mean distance from the mean.


class Base:
    """``bounds`` are the problem's, less the level."""

    def __init__(self, data: Doubles) -> None:
        self._data, self._level, self._mass = data, np.zeros(data.problem.n), None
        self.bounds = data.least, data.most
        if ((data.mass > 0) & (data.mass < _LIGHT * data.degree)).any():
            self._component = np.unique(data.problem.hypergraph.components, return_inverse=True)[1]
            mass, degree, fixed = map(self._totals, (data.mass, data.degree, data.problem.fixed))
            held = (mass > 0) & (mass < _LIGHT * degree) & (fixed == 0)
            # Where the masses cannot take up the demand within the bounds, one of those holds x.
            demand = self._totals(data.demand)
            for bound, passes in ((data.least, np.greater), (data.most, np.less)):
                held &= passes(demand, self._totals(data.mass * np.where(data.mass, bound, 0)))
            self._mass = np.where(held, mass, np.inf) if held.any() else None

    def plus(self, x: np.ndarray) -> np.ndarray:
        """The level plus x, exactly at each bound that x is at."""
        data, total = self._data, self._level + x
        if self._mass is not None:
            for moved, own in zip(self.bounds, (data.least, data.most), strict=True):
                np.copyto(total, own, where=x == moved)
        return total

    def drift(self, x: np.ndarray) -> np.ndarray | None:
        """Each component's mean x, once that is so far from 0 that it costs x some digits."""
        if self._mass is None:
            return None
        mean = (self._totals(self._data.mass * x) / self._mass)[self._component]
        far = self._totals(self._data.mass * (abs(mean) - _FAR * abs(x - mean))) > 0
        return mean * far[self._component] if far.any() else None

    def demand_at(self, x: np.ndarray) -> np.ndarray:
        """Move to the best levels for this x above them, and return the demand that is left."""
        data = self._data
        if self._mass is None:
            return data.demand
        level = self._totals(data.demand - data.mass * x) / self._mass
        if data.problem.bounded.any():
            np.maximum.at(level, self._component, data.least - x)
            np.minimum.at(level, self._component, data.most - x)
        self._level = level[self._component]
        self.bounds = data.least - self._level, data.most - self._level
        return data.demand - data.mass * self._level

    def _totals(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self._component, values)
