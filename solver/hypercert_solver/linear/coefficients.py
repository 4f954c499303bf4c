"""The edges' weights as integers, with the denominators of the splits taken into them.

Hundreds of clique sizes have a common denominator of a thousand bits, which every number in the
flow would carry. A coefficient may be rounded down instead. The currents then stay valid, and the
answer stays exact if x is level on that edge.
"""

import math
from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph

_WORTH_ROUNDING = 64  # Bits saved.


@dataclass(frozen=True, eq=False)
class Coefficients:
    """An edge costs numerator · unit, times its range or the numerators of its split.

    An edge of two pins is always a range.
    """

    numerators: np.ndarray
    unit: mpq
    rounded: np.ndarray  # the edges
    strongest: int  # no edge carries more than this at one pin

    @staticmethod
    def of(graph: Hypergraph, exact: np.ndarray, bits: int) -> "Coefficients":
        """Exact on the edges of the mask. On the others, good to so many bits or more."""
        weights, unit = graph.weights.numerators, mpq(1, graph.weights.denominator)
        counted = np.flatnonzero(graph.edge_split >= 0)
        if not len(counted):
            return Coefficients(weights, unit, counted, 1 << graph.weights.bits)
        split, is_pair = graph.edge_split[counted], graph.sizes[counted] == 2
        ends = [max([*g.numerators[:1], *g.numerators[-1:], 0]) for g in graph.splits]
        steepest = np.array(list(map(int, ends)), object)[split]
        top = weights[counted] * np.where(is_pair, steepest, 1)
        bottom = np.array([int(g.denominator) for g in graph.splits], object)[split]
        common = np.gcd(top, bottom)
        top, bottom = top // common, bottom // common

        needed = math.lcm(*set(bottom[exact[counted] | is_pair]))
        over = needed << bits + int(bottom.max()).bit_length()
        if (whole := math.lcm(*set(bottom))) < over << _WORTH_ROUNDING:
            over = whole
        numerators = weights * over
        numerators[counted] = top * over // bottom
        strongest = max(numerators.max(), (numerators[counted] * steepest).max())
        return Coefficients(numerators, unit / over, counted[over % bottom != 0], int(strongest))
