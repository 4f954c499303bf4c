"""An axis on which the values can be told apart.

On real data a few vertices stand far from all the rest, and a linear axis shows only those.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from gmpy2 import mpq
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize, SymLogNorm
from matplotlib.ticker import FixedLocator

from certify import Vector
from certify.internal import Floats, magnitude, power

_FEW_VERTICES = 30  # So few can be read from a linear axis, however they lie.
_CROWDED = 0.1  # Most values lie within this share of their range.
_LEAST_SHOWN = 1e-9  # of the largest value. Below that, floats show mostly the solver's error.
_LEAST_LINEAR = 1e-5  # of the range. Ties must not be pulled apart by that error either.


@dataclass(frozen=True, eq=False)
class Scale:
    """``values`` are in units of ``unit``. ``shown`` is ``values`` less ``centre``."""

    values: Floats
    unit: str
    kind: Literal["linear", "log", "symlog"] = "linear"
    centre: float = 0
    threshold: float = 0  # where a log axis ends, or a symmetric one turns linear

    @staticmethod
    def of(exact: Vector) -> "Scale":
        values, unit = _in_range(exact)
        if len(values) <= _FEW_VERTICES:
            return Scale(values, unit)
        least, low, median, high, most = np.quantile(values, [0, 0.1, 0.5, 0.9, 1])
        if high - low >= _CROWDED * (most - least):
            return Scale(values, unit)
        if least >= 0 and median < _CROWDED * most:
            floor = max(values[values > 0].min(), _LEAST_SHOWN * most)
            return (
                Scale(values, unit, "log", threshold=floor) if floor < most else Scale(values, unit)
            )
        width = max(float(np.median(abs(values - median))), _LEAST_LINEAR * (most - least))
        threshold = 10 ** np.ceil(np.log10(width))
        return Scale(values, unit, "symlog", median if abs(median) > threshold else 0, threshold)

    @property
    def shown(self) -> Floats:
        return self.values - self.centre

    @property
    def label(self) -> str:
        shift = f" {'−' if self.centre > 0 else '+'} {abs(self.centre):.4g}" if self.centre else ""
        return f"value{self.unit}{shift}"

    def colours(self, shown: Floats) -> Normalize:
        """How to colour these of the ``shown`` values."""
        least, most = shown.min(), shown.max()
        if self.kind == "log" and most > 10 * (floor := max(least, self.threshold)):
            return LogNorm(floor, most, clip=True)
        if self.kind == "symlog" and most - least > 10 * self.threshold:
            return SymLogNorm(self.threshold, vmin=least, vmax=most)
        return Normalize(least, most)

    def set_vertical(self, axes: Axes) -> None:
        axes.set_ylabel(self.label)
        if self.kind == "log":
            axes.set_yscale("log")
            axes.set_ylim(self.threshold / 2, self.values.max() * 2)
        elif self.kind == "symlog":
            axes.set_yscale("symlog", linthresh=self.threshold)
            axes.yaxis.set_major_locator(self.symmetric_ticks())

    def symmetric_ticks(self) -> FixedLocator:
        """0, and at most three powers of ten on each side of it."""
        first, last = (
            round(np.log10(self.threshold)),
            int(np.floor(np.log10(abs(self.shown).max()))),
        )
        powers = 10.0 ** np.arange(last, first - 1, -(max(last - first, 0) // 3 + 1))
        return FixedLocator([*-powers, 0, *powers[::-1]])


def _in_range(values: Vector) -> tuple[Floats, str]:
    """Floats, with a power of ten taken out of values that floats could not hold."""
    largest = mpq(max(map(abs, values.numerators), default=0), values.denominator)
    exponent = magnitude(largest) if largest else 0
    if abs(exponent) < 5:
        return values.floats(), ""
    scaled = Vector(values.numerators, values.denominator * power(10, exponent))
    return scaled.floats(), f" / 1e{exponent}"
