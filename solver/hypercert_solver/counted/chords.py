"""Which bends of its g each edge's gadget has.

A g that bends often would need about k² links. Its *chords* through a few of the bends lie below
it, so their currents are valid for g too, and no dearer. They cost x as much as g does, if the pins
change level only where the two meet. Without masses, few edges make few levels.
"""

import math
from typing import NamedTuple

import numpy as np

from certify import Hypergraph, Vector

_MANY_BENDS = 32


def falls(split: Vector) -> np.ndarray:
    """By how much the slope of g falls at 1, …, k − 1, over g's denominator."""
    return -np.diff(np.concatenate(([0], split.numerators, [0])), 2)


def is_constant(split: Vector) -> bool:
    return len(set(split.numerators)) <= 1


def is_even(split: Vector) -> bool:
    """Whether the slope falls as much everywhere, as the clique's does."""
    return len(set(falls(split))) == 1


class Chords(NamedTuple):
    """Of one edge."""

    split: Vector
    bends: np.ndarray  # each t at which the slope of g falls
    chosen: np.ndarray  # the places among those of the bends that it has, rising

    def corners(self) -> tuple[np.ndarray, np.ndarray]:
        """t, and the numerator of g(t), where the chords end: 0 and k too."""
        t = self.bends[self.chosen]
        heights = np.concatenate(([0], self.split.numerators[t - 1], [0]))
        return np.concatenate(([0], t, [len(self.split) + 1])), heights

    def shortfall(self) -> np.ndarray:
        """How far they lie below g at 1, …, k − 1, over its peak."""
        (ends, heights), g = self.corners(), self.split.numerators
        t = np.arange(1, len(g) + 1)
        after = np.searchsorted(ends, t)
        a, b = ends[after - 1], ends[after]
        below = g * (b - a) - heights[after - 1] * (b - t) - heights[after] * (t - a)
        return (below / g.max()).astype(float) / (b - a)

    def finer(self, missed: np.ndarray) -> "Chords":
        """With the bends round the first of these t, and those halfway to their neighbours.

        Taking only so many keeps the work of all rounds to a multiple of that of the last.
        """
        t = missed[: len(self.chosen)]
        round_t = np.searchsorted(self.bends, t), np.searchsorted(self.bends, t, "right") - 1
        fresh = np.setdiff1d(np.concatenate(round_t), self.chosen)
        chosen = np.union1d(self.chosen, fresh)
        at = np.searchsorted(chosen, fresh)
        halfway = (np.tile(fresh, 2) + np.append(chosen[at - 1], chosen[at + 1])) // 2
        return self._replace(chosen=np.union1d(chosen, halfway))


def first_chords(graph: Hypergraph) -> dict[int, Chords]:
    """For each edge whose g bends often: its first bend, its last, and the middle one."""
    chords: dict[int, Chords] = {}
    for index, split in enumerate(graph.splits):
        if len(bends := np.flatnonzero(falls(split)) + 1) > _MANY_BENDS:
            own = Chords(split, bends, np.array([0, len(bends) // 2, len(bends) - 1]))
            chords |= dict.fromkeys(np.flatnonzero(graph.edge_split == index).tolist(), own)
    return chords


def refined(chords: dict[int, Chords], missed: dict[int, np.ndarray]) -> dict[int, Chords]:
    """An edge that would have a third of its bends gets its whole gadget instead."""
    finer = chords | {edge: chords[edge].finer(t) for edge, t in missed.items()}
    return {edge: own for edge, own in finer.items() if 3 * len(own.chosen) < len(own.bends)}


def hinge_count(graph: Hypergraph, chords: dict[int, Chords]) -> int:
    """The links of all the gadgets."""
    whole = np.delete(graph.edge_split, list(chords))
    uses = np.bincount(whole + 1, minlength=len(graph.splits) + 1)[1:]
    total = sum((len(own.split) + 1) * len(own.chosen) for own in chords.values())
    for split, count in zip(graph.splits, uses.tolist(), strict=True):
        if count and not is_constant(split):
            k, bends = len(split) + 1, int(np.count_nonzero(falls(split)))
            total += count * (math.comb(k, 2) if is_even(split) else k * bends)
    return total
