"""Exact repair of another solver's η (Lemma 5.4)."""

import gmpy2
import numpy as np
from gmpy2 import mpq

from certify import PinVector, Problem, Vector

from ..graphs import Forest
from .certificates import pin_vector


def repair_dual(problem: Problem, x: Vector, eta: PinVector) -> PinVector:
    """A nearby η ∈ Y, with Bη = s if λ = 0. Entries that are on no pin are dropped.

    The imbalance is routed through the pins that carry most: those are the ones at the top or
    bottom of their edge, where a small change costs nothing to first order.
    """
    graph, n = problem.hypergraph, problem.n
    over = gmpy2.lcm(eta.value.denominator, problem.demand.denominator)
    keys = graph.pin_edge * n + graph.pins
    order, on_pin = np.argsort(keys), graph.has_pins(eta.edge, eta.vertex)
    pin = order[np.searchsorted(keys[order], (eta.edge * n + eta.vertex)[on_pin])]
    values = np.zeros(len(keys), dtype=object)
    values[pin] = eta.value.numerators[on_pin] * int(over // eta.value.denominator)

    demand = np.zeros(n + graph.m + 1, dtype=object)
    high, low = graph.pins, n + graph.pin_edge
    if problem.lam > 0:  # Vertices need no balance, so treat them all as one node.
        high = np.full_like(high, n + graph.m)
    else:
        demand[:n] = problem.demand.numerators * int(over // problem.demand.denominator)
    lengths = np.array([value.bit_length() for value in values], dtype=np.int64)
    preference = np.lexsort((~_at_an_end(problem, x), -lengths))
    forest = Forest(preference, high.astype(np.uint32), low.astype(np.uint32), len(demand))
    forest.balance(values, demand)
    return pin_vector(graph, values, mpq(1, over))


def _at_an_end(problem: Problem, x: Vector) -> np.ndarray:
    """Whether x is largest or smallest in its edge, at each pin."""
    graph = problem.hypergraph
    at_pins, first = x.numerators[graph.pins], graph.starts[:-1]
    top, bottom = np.maximum.reduceat(at_pins, first), np.minimum.reduceat(at_pins, first)
    return (at_pins == top[graph.pin_edge]) | (at_pins == bottom[graph.pin_edge])
