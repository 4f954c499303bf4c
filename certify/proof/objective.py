"""P(x), exactly, and D(η), in enclosures that tighten up to its exact value."""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from ..model import SHORT_BITS, Hypergraph, PinVector, Problem, Vector, power, require_within, sums
from .conditions import imbalance

_ENCLOSURE_BITS = (128, 1024, 8192)

Terms = tuple[mpq, np.ndarray, np.ndarray]  # factor · Σ top/bottom, all of them positive


def ranges(graph: Hypergraph, x: Vector) -> np.ndarray:
    """The numerators of R_e(x) = max − min of x over the pins of e."""
    at_pins, first = x.numerators[graph.pins], graph.starts[:-1]
    return np.maximum.reduceat(at_pins, first) - np.minimum.reduceat(at_pins, first)


def norms(problem: Problem, eta: PinVector) -> np.ndarray:
    """The numerators of ‖η_e‖₁."""
    return sums(eta.edge, abs(eta.value.numerators), problem.m)


def primal_value(problem: Problem, x: Vector) -> mpq:
    """P(x) = ½ Σ w_e R_e(x)² − ⟨s, x⟩ + (λ/2) Σ d_v x_v²."""
    weights, demand, over = problem.weights, problem.demand, x.denominator
    spread = ranges(problem.hypergraph, x)
    value = mpq(np.dot(weights.numerators * spread, spread), 2 * weights.denominator * over * over)
    value -= mpq(np.dot(demand.numerators, x.numerators), demand.denominator * over)
    if problem.lam > 0:
        degrees = problem.hypergraph.degrees
        squares = np.dot(degrees.numerators * x.numerators, x.numerators)
        value += problem.lam * mpq(squares, 2 * degrees.denominator * over * over)
    return value


def _terms(factor: mpq, roots: np.ndarray, bottoms: np.ndarray) -> Terms:
    """factor · Σ root²/bottom, as one term for each distinct bottom."""
    kept = np.flatnonzero(roots)  # A vertex in no edge has bottom 0, and root 0 as well.
    kept = kept[np.argsort(bottoms[kept], kind="stable")]
    roots, bottoms = roots[kept], bottoms[kept]
    first = np.flatnonzero(bottoms != np.append(0, bottoms[:-1]))
    return factor, np.add.reduceat(roots * roots, first), bottoms[first]


def dual_terms(problem: Problem, eta: PinVector) -> list[Terms]:
    """The sums in D(η) = Σ ‖η_e‖₁²/(8 w_e) + Σ (s − Bη)_v²/(2 λ d_v), for η ∈ Y.

    The first is Proposition 2.4's; the second, for λ > 0 only, is Theorem 6.2's.
    """
    weights, over = problem.weights, eta.value.denominator
    factor = mpq(weights.denominator, 8 * over * over)
    parts = [_terms(factor, norms(problem, eta), weights.numerators)]
    if problem.lam > 0:
        degrees, (residuals, over) = problem.hypergraph.degrees, imbalance(problem, eta)
        factor = mpq(degrees.denominator, 2 * over * over) / problem.lam
        parts.append(_terms(factor, Vector(residuals).numerators, degrees.numerators))
    return parts


def _tree_sum(terms: list[mpq]) -> mpq:
    """Added in a balanced tree, so that the long denominators meet last."""
    half = len(terms) // 2
    return _tree_sum(terms[:half]) + _tree_sum(terms[half:]) if half else sum(terms, mpq(0))


def exact_sum(parts: list[Terms]) -> mpq:
    """The sum itself. Its denominator can be as long as all the distinct ones together."""
    total, bits = mpq(0), 0
    for factor, tops, bottoms in parts:
        terms = []
        for term in map(mpq, tops, bottoms):
            bits += term.denominator.bit_length()
            require_within("sum_bits", bits, "the exact value of D(eta)")
            terms.append(term)
        total += factor * _tree_sum(terms)
    return total


def _enclosure(terms: Terms, bits: int) -> tuple[mpq, mpq]:
    """Each term is rounded down to a multiple of a unit, and so loses less than one unit."""
    factor, tops, bottoms = terms
    sizes = (a.bit_length() - b.bit_length() for a, b in zip(tops, bottoms, strict=True))
    unit = power(2, max(sizes, default=0) - bits)
    up, down = unit.denominator, unit.numerator
    units = sum((a * up) // (b * down) for a, b in zip(tops, bottoms, strict=True))
    return factor * unit * units, factor * unit * (units + len(tops))


def enclosures(parts: list[Terms]) -> Iterator[tuple[mpq, mpq]]:
    """Ever tighter (low, high) around the sum of the parts. The last is the sum itself."""
    if sum(bottom.bit_length() for *_, bottoms in parts for bottom in bottoms) > SHORT_BITS:
        for bits in _ENCLOSURE_BITS:
            lows, highs = zip(*(_enclosure(terms, bits) for terms in parts), strict=True)
            yield sum(lows), sum(highs)
    total = exact_sum(parts)
    yield total, total
