"""The exact factor of a Laplacian whose conductances may be negative, though no energy is.

Each pivot is the sum of its node's conductances, never a difference of two diagonals (Grassmann,
Taksar and Heyman), so a stiff link does not drown a faint one. The same loops run compiled on
doubles, and as Python on long floats and on rationals.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..kernels import kernel

_BETWEEN_SIGNALS = 2e8  # Multiplications in one compiled call, which Ctrl-C must wait for.


class _Pattern(NamedTuple):
    """The entries below the diagonal, column by column. Nodes are numbered as they go."""

    starts: np.ndarray
    row: np.ndarray
    column: np.ndarray
    by_row: np.ndarray  # the entries again, row by row
    row_starts: np.ndarray


class Elimination:
    """For links between ``high`` and ``low``, in the order and with the fill of ``columns``."""

    def __init__(self, columns: dict[int, np.ndarray], high: np.ndarray, low: np.ndarray) -> None:
        self._order, nodes = np.array(list(columns)), len(columns)
        self._turn = turn = np.argsort(self._order)
        lengths = np.array([len(rows) for rows in columns.values()])
        column = np.repeat(np.arange(nodes), lengths)
        keys = np.sort(column * nodes + turn[np.concatenate(list(columns.values()))])
        self._links = np.flatnonzero(high != low)
        ends = turn[high[self._links]], turn[low[self._links]]
        self._entry = np.searchsorted(keys, np.minimum(*ends) * nodes + np.maximum(*ends))
        row = keys % nodes
        starts, row_starts = (
            np.append(0, np.cumsum(counts)) for counts in (lengths, np.bincount(row, None, nodes))
        )
        parts = (starts, row, column, np.argsort(row, kind="stable"), row_starts)
        self._pattern = _Pattern(*(part.astype(np.uint32) for part in parts))
        self._listed: _Pattern | None = None
        work = np.cumsum(np.bincount(row, starts[column + 1] - np.arange(len(row)), nodes))
        self.work = float(work[-1])  # the multiplications of one factor
        breaks = np.searchsorted(work, np.arange(_BETWEEN_SIGNALS, self.work, _BETWEEN_SIGNALS))
        self._stages = list(pairwise([0, *breaks.tolist(), nodes]))

    def factorize(self, conductance: np.ndarray) -> None:
        self._value = np.zeros(len(self._pattern.row), conductance.dtype)
        np.add.at(self._value, self._entry, conductance[self._links])
        self._inverse, fill = np.zeros((2, len(self._order)), conductance.dtype)
        for first, last in self._stages:
            self._run(_eliminate, (self._value, self._inverse, fill), first, last)

    def lengthen(self, long: Callable[[np.ndarray], np.ndarray]) -> None:
        """Make a factor in doubles fit for long loads: each node must hand on all of its own."""
        self._value, pivot = long(self._value), np.zeros(len(self._order), object)
        np.add.at(pivot, self._pattern.column, self._value)
        kept, self._inverse = self._inverse > 0, np.zeros_like(pivot)
        self._inverse[kept] = 1 / pivot[kept]

    def solve(self, load: np.ndarray) -> np.ndarray:
        """The potentials at which each node sends out its load. Those left free are 0."""
        potential = load[self._order]
        self._run(_substitute, (self._value, self._inverse, potential))
        return potential[self._turn]

    def _run(self, loop: Callable[..., None], arrays: tuple[np.ndarray, ...], *rest: int) -> None:
        if arrays[0].dtype == float:
            loop(self._pattern, *arrays, *rest)
            return
        self._listed = self._listed or _Pattern(*(part.tolist() for part in self._pattern))
        lists = [array.tolist() for array in arrays]
        vars(loop)["py_func"](self._listed, *lists, *rest)
        for array, values in zip(arrays, lists, strict=True):
            array[:] = np.fromiter(values, object, len(values))


@kernel
def _eliminate(
    pattern: _Pattern,
    value: np.ndarray,
    inverse: np.ndarray,
    fill: np.ndarray,
    first: int,
    last: int,
) -> None:
    """Give each of these nodes the conductances that it has once the earlier ones are gone."""
    starts, row, column, by_row, row_starts = pattern
    for node in range(first, last):
        for entry in by_row[row_starts[node] : row_starts[node + 1]]:
            earlier = column[entry]
            share = value[entry] * inverse[earlier]
            for other in range(entry + 1, starts[earlier + 1]):
                fill[row[other]] += share * value[other]
        pivot = 0
        for entry in range(starts[node], starts[node + 1]):
            value[entry] += fill[row[entry]]
            fill[row[entry]] = 0
            pivot += value[entry]
        if pivot > 0:
            inverse[node] = 1 / pivot


@kernel
def _substitute(
    pattern: _Pattern, value: np.ndarray, inverse: np.ndarray, potential: np.ndarray
) -> None:
    """Turn a load into its potentials, in place."""
    starts, row = pattern.starts, pattern.row
    for node in range(len(potential)):
        level = potential[node] * inverse[node]
        for entry in range(starts[node], starts[node + 1]):
            potential[row[entry]] += value[entry] * level
    for node in range(len(potential) - 1, -1, -1):
        total = potential[node]
        for entry in range(starts[node], starts[node + 1]):
            total += value[entry] * potential[row[entry]]
        potential[node] = total * inverse[node]
