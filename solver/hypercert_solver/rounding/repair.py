"""Exact repair of another solver's η (Lemma 5.4)."""

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import PinVector, Problem, Vector

from ..graphs import Forest
from .certificates import pin_vector

_NOISE_BITS = 16  # A value so far below the largest of its kind may be meant as 0.


def repair_dual(
    problem: Problem, x: Vector, eta: PinVector, first: np.ndarray | bool = False
) -> PinVector:
    """A nearby η ∈ Y, with Bη = s at each vertex that no mass or bound lets off.

    Entries that are on no pin, or have a sign that their pin forbids, are dropped. With direction
    or bounds, the repair may itself be infeasible.

    The imbalance is routed through the pins that carry most: those are the ones at the top or
    bottom of their edge, where a small change costs nothing to first order. The pins
    marked as ``first`` are preferred even to those.
    """
    graph, n = problem.hypergraph, problem.n
    over = gmpy2.lcm(eta.value.denominator, problem.demand.denominator)
    keys = graph.pin_edge * n + graph.pins
    order, on_pin = np.argsort(keys), graph.has_pins(eta.edge, eta.vertex)
    pin = order[np.searchsorted(keys[order], (eta.edge * n + eta.vertex)[on_pin])]
    values = np.zeros(len(keys), dtype=object)
    values[pin] = eta.value.numerators[on_pin] * int(over // eta.value.denominator)

    values[np.where(values > 0, ~graph.in_tail, ~graph.in_head)] = 0

    # The vertices that need no balance are all one node, the last.
    demand = np.zeros(n + graph.m + 1, dtype=object)
    demand[:n] = problem.demand.numerators * int(over // problem.demand.denominator)
    let_off = _needs_no_balance(problem, x, demand[:n], values)
    demand[:n][let_off] = 0
    demand[-1] = -demand.sum()
    high, low = np.where(let_off[graph.pins], n + graph.m, graph.pins), n + graph.pin_edge
    lengths = np.array([value.bit_length() for value in values], dtype=np.int64)
    lengths[first] = lengths.max(initial=0) + 1
    preference = np.lexsort((~_at_an_end(problem, x), -lengths))
    forest = Forest(preference, high.astype(np.uint32), low.astype(np.uint32), len(demand))
    forest.balance(values, demand)
    return pin_vector(graph, values, mpq(1, over))


def _needs_no_balance(
    problem: Problem, x: Vector, demand: np.ndarray, eta: np.ndarray
) -> np.ndarray:
    """Whether each vertex has a mass, is fixed, or is pressed against a bound by s − Bη."""
    let_off = problem.massive | problem.fixed
    if not (problem.bounded & ~let_off).any():
        return let_off
    left = demand.copy()
    np.subtract.at(left, problem.hypergraph.pins, eta)
    noise, span = abs(eta).max(initial=0) >> _NOISE_BITS, abs(x.numerators).max() >> _NOISE_BITS
    for bound, pressed in ((problem.at_least, left < 0), (problem.at_most, left > 0)):
        over = bound.value.denominator
        away = abs(x.numerators * over - bound.value.numerators * x.denominator)
        let_off |= bound.present & pressed & ((abs(left) > noise) | (away <= span * over))
    return let_off


def _at_an_end(problem: Problem, x: Vector) -> np.ndarray:
    """Whether x is largest or smallest in its edge, at each pin."""
    graph = problem.hypergraph
    at_pins, first = x.numerators[graph.pins], graph.starts[:-1]
    top, bottom = np.maximum.reduceat(at_pins, first), np.minimum.reduceat(at_pins, first)
    return (at_pins == top[graph.pin_edge]) | (at_pins == bottom[graph.pin_edge])
