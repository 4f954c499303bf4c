"""From the scores of the classes to a label at each vertex, with the error bars carried along."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Literal, TypeAlias

import gmpy2
import numpy as np

from certify import Hypergraph, Vector
from certify.internal import Integers, Mask, sums

from ..common import Estimate, Intervals, in_components_of
from .models import Known

Readout: TypeAlias = Literal["vertices", "edges"]

_GUARD_BITS = 64  # A division is rounded so far below the digits that it is given.


def read_out(name: str, scores: Estimate, known: Known) -> Estimate:
    """The scores by which the classes compete."""
    if name == "vertices":
        return scores
    graph = scores.hypergraph
    reached = in_components_of(graph, list(known))
    unlabelled = reached.copy()
    unlabelled[list(known)] = False
    among = unlabelled if unlabelled.sum() > 1 else reached  # One value has no spread.
    z = _standardized(_means_of_midpoints(graph, scores._intervals), among)
    bars = list(Vector(z.bars, z.over))
    return replace(scores, exact_x=Vector(z.values, z.over), exact_error_bars=bars)


def _means_of_midpoints(graph: Hypergraph, x: Intervals) -> Intervals:
    """At each vertex, the weighted mean over its edges of ½(max x + min x); 0 if it is in none.

    That never falls where x rises, so the lows give a lower bound and the highs an upper one.
    """
    starts, degrees = graph.starts[:-1], np.maximum(graph.degrees.numerators, 1)

    def totals(values: Integers) -> Integers:
        at_pins = values[graph.pins]
        twice = np.maximum.reduceat(at_pins, starts) + np.minimum.reduceat(at_pins, starts)
        by_edge = (twice * graph.weights.numerators) << _GUARD_BITS
        return sums(graph.pins, by_edge[graph.pin_edge], graph.n)

    lows, highs = totals(x.lows) // degrees, -(-totals(x.highs) // degrees)
    return Intervals.between(lows, highs, x.over << _GUARD_BITS + 1)


def _standardized(y: Intervals, among: Mask) -> Intervals:
    """(y − mean) / standard deviation, both taken over the N vertices ``among``.

    It is 0 if the deviation is 0, and is clipped to ±N, which none of those vertices can reach.
    """
    count, values, bars = int(among.sum()), y.values[among], y.bars[among]
    # All is N times too large from here on, which the last division cancels.
    centred, width = count * y.values - values.sum(), count * y.bars + bars.sum()
    deviation = gmpy2.isqrt(count * np.dot(values, values) - values.sum() ** 2)
    # The deviation is a seminorm, so it is off by at most the root mean square of the bars.
    doubt = gmpy2.isqrt(count * np.dot(bars, bars)) + 1
    least, most = int(deviation - doubt), int(deviation + 1 + doubt)
    over = 1 << max(most.bit_length() - doubt.bit_length(), 0) + _GUARD_BITS
    limit = count * over
    if least <= 0:  # The scores may all be equal, and nothing is known but the clip.
        guess = np.clip(centred * over // max(int(deviation), 1), -limit, limit)
        return Intervals(guess, np.abs(guess) + limit, over)
    lows, highs = (centred - width) * over, (centred + width) * over
    lows = np.minimum(lows // least, lows // most)
    highs = -np.minimum(-highs // least, -highs // most)
    return Intervals.between(np.clip(lows, -limit, limit), np.clip(highs, -limit, limit), over)


def reach_of(graph: Hypergraph, known: Known, kind: Hashable) -> Mask:
    """Where a class competes: in the components in which some vertex has its label."""
    return in_components_of(graph, [v for v in known if known[v] == kind])


def winners(
    graph: Hypergraph, scores: Mapping[Hashable, Estimate], known: Known
) -> tuple[list[Hashable], Mask]:
    """The first class with the highest score, or None; and whether the bars prove that it wins."""
    over = math.lcm(*(estimate._intervals.over for estimate in scores.values()))
    rivals = [(reach_of(graph, known, c), s._intervals.put_over(over)) for c, s in scores.items()]
    leader = np.full(graph.n, -1)
    best, floor = np.zeros((2, graph.n), dtype=object)
    for c, (competes, x) in enumerate(rivals):
        leads = competes & ((leader < 0) | (x.values > best))
        leader[leads], best[leads], floor[leads] = c, x.values[leads], x.lows[leads]
    clear = leader >= 0
    for c, (competes, x) in enumerate(rivals):
        clear &= ~competes | (leader == c) | (floor > x.highs)
    classes = [*scores, None]
    return [classes[c] for c in leader.tolist()], clear
