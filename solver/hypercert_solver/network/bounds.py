"""The bounds on x, as integers in one unit."""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Problem

from ..numbers import common_unit, plain


@dataclass(frozen=True, eq=False)
class Bounds:
    """``least`` and ``most`` are by vertex, and 0 where the vertex has no such bound."""

    has_least: np.ndarray
    least: np.ndarray
    has_most: np.ndarray
    most: np.ndarray
    unit: mpq

    @staticmethod
    def of(problem: Problem) -> "Bounds":
        least, most = problem.at_least, problem.at_most
        unit = common_unit(mpq(1, least.value.denominator), mpq(1, most.value.denominator))
        values = np.zeros((2, problem.n), dtype=object)
        for row, bound in zip(values, (least, most), strict=True):
            factor = int(1 / (bound.value.denominator * unit))
            row[bound.present] = plain(bound.value.numerators[bound.present]) * factor
        return Bounds(least.present, values[0], most.present, values[1], unit)

    def clip(self, x: np.ndarray, unit: mpq) -> np.ndarray:
        """The nearest point within the bounds. Its unit must divide theirs."""
        x, factor = x.astype(object), int(self.unit / unit)
        x[self.has_least] = np.maximum(x[self.has_least], self.least[self.has_least] * factor)
        x[self.has_most] = np.minimum(x[self.has_most], self.most[self.has_most] * factor)
        return x

    def nearest_to_zero(self) -> np.ndarray:
        return self.clip(np.zeros(len(self.least), dtype=object), self.unit)
