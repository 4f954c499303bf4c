"""Sums of fractions with many denominators.

The exact sum can be as long as all the denominators together. An *enclosure*, a pair
low ≤ sum ≤ high of short numbers, is far cheaper, and nearly always decides.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from .aliases import Integers
from .arrays import comparable, sums, times
from .numbers import power
from .size_limits import SHORT_BITS, require_within

_ENCLOSURE_BITS = (128, 1024, 8192)
_SAMPLE = 512
_BLOCK = 1024


class Terms(NamedTuple):
    """factor · Σ top/bottom, where every number is positive."""

    factor: mpq
    tops: Integers
    bottoms: Integers

    def gathered(self) -> "Terms":
        """The same sum, with one term for each distinct bottom."""
        if len(self.tops) < 2:
            return self
        distinct, group = np.unique(comparable(self.bottoms), return_inverse=True)
        return Terms(self.factor, sums(group, self.tops, len(distinct)), distinct.astype(object))


def squares_over(factor: mpq, roots: Integers, bottoms: Integers) -> Terms:
    """factor · Σ root²/bottom. The terms are gathered, unless that would hardly shorten them."""
    kept = np.flatnonzero(roots)
    roots, bottoms = roots[kept], bottoms[kept]
    if len(kept) and (bottoms == bottoms[0]).all():  # Equal weights need no array of squares.
        return Terms(factor, np.array([np.dot(roots, roots)], dtype=object), bottoms[:1])
    terms = Terms(factor, roots * roots, bottoms)
    return terms if len(np.unique(bottoms[:_SAMPLE])) == _SAMPLE else terms.gathered()


@dataclass(frozen=True)
class FractionSum:
    """A known number of either sign, plus some ``Terms`` that are not yet added up."""

    known: mpq
    parts: list[Terms]

    def exact(self) -> mpq:
        total, bits = self.known, 0
        for factor, tops, bottoms in map(Terms.gathered, self.parts):
            terms = []
            for term in map(mpq, tops, bottoms):
                bits += term.denominator.bit_length()
                require_within("sum_bits", bits, "the exact value of D(eta)")
                terms.append(term)
            total += factor * _tree_sum(terms)
        return total

    def enclosures(self) -> Iterator[tuple[mpq, mpq]]:
        """Ever tighter (low, high) around the sum. The last is the sum itself."""
        lengths = (bottom.bit_length() for part in self.parts for bottom in part.bottoms)
        if any(length > SHORT_BITS for length in accumulate(lengths)):
            for bits in _ENCLOSURE_BITS:
                lows, highs = zip(*(_enclosure(part, bits) for part in self.parts), strict=True)
                yield self.known + sum(lows), self.known + sum(highs)
        total = self.exact()
        yield total, total


def _tree_sum(terms: list[mpq]) -> mpq:
    """Added in a balanced tree, so that the long denominators meet last."""
    half = len(terms) // 2
    return _tree_sum(terms[:half]) + _tree_sum(terms[half:]) if half else sum(terms, mpq(0))


def _enclosure(terms: Terms, bits: int) -> tuple[mpq, mpq]:
    """Each term is rounded down to a multiple of a unit, and so loses less than one unit."""
    factor, tops, bottoms = terms
    size = tops.max(initial=1).bit_length() - bottoms.max(initial=1).bit_length()
    unit = power(2, size - bits)  # Some term is at least about 2^size.
    up, down, units = unit.denominator, unit.numerator, 0
    for first in range(0, len(tops), _BLOCK):  # The long quotients are never all held at once.
        block = slice(first, first + _BLOCK)
        units += (times(tops[block], up) // times(bottoms[block], down)).sum()
    return factor * unit * units, factor * unit * (units + len(tops))
