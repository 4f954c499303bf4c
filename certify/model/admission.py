"""The door to the proof: an answer must have the problem's shape, and be affordable to check."""

from collections.abc import Iterable, Set

import gmpy2
import numpy as np

from .aliases import Mask, Numbers
from .arrays import positions, require_below
from .certificate import Certificate, SupportCertificate, SupportFlow, VertexProof
from .errors import MalformedError, require_type
from .problem import Problem, crossings, number_lengths, vertex_words
from .size_limits import require_room
from .vectors import PinVector, Vector, as_vector, require_length

_SUMS_COST = 1000  # Reducing the final fractions takes about as long as this many products.


def admit(problem: Problem, certificate: Certificate) -> None:
    """Refuse a certificate that does not fit the problem."""
    require_type(problem, Problem, "problem")
    require_type(certificate, Certificate, "certificate")
    _admit_potential(problem, certificate.x, "x", certificate.eta.value)
    _require_in_range(certificate.eta, problem.m, problem.n, "eta")
    if certificate.support is not None and certificate.budget is not None:
        _admit_support(problem, certificate.x, certificate.budget, certificate.support)
    if certificate.bars is not None:
        _admit_bars(problem, certificate.x, certificate.bars)


def admit_support_query(problem: Problem, answer: SupportCertificate, budget: Numbers) -> Vector:
    """Refuse an answer to a support query that does not fit it. Gives the exact budgets."""
    require_type(problem, Problem, "problem")
    require_type(answer, SupportCertificate, "certificate")
    budget = as_vector(budget, "budget")
    _admit_potential(problem, answer.x, "x")
    _admit_support(problem, answer.x, budget, answer.support)
    return budget


def admit_rival(problem: Problem, values: Numbers) -> Vector:
    """Refuse a rival that is outside the bounds, where P can be below OPT."""
    rival = as_vector(values, "rival")
    _admit_potential(problem, rival, "rival")
    for *_, vertices in crossings(problem, rival):
        for v in vertices:
            raise MalformedError(f"rival[{v}]: outside the bounds of {vertex_words(problem, v)}")
    return rival


def admit_set(problem: Problem, vertices: Iterable[int]) -> Mask:
    """For each of the problem's vertices, whether it is listed."""
    require_type(problem, Problem, "problem")
    listed = positions(list(vertices) if isinstance(vertices, Set) else vertices, "vertices")
    require_below(listed, problem.n, "vertices")
    return np.isin(np.arange(problem.n), listed)


def require_support_applies(problem: Problem) -> None:
    if problem.general:
        raise MalformedError(
            "support flows (--support) do not apply to a problem with fixed values, masses, "
            "bounds or directed edges"
        )
    if problem.cost == "linear" or problem.hypergraph.counted:
        raise MalformedError(
            "support flows (--support) do not apply to the linear cost, or to counted edges"
        )


def require_bars_apply(problem: Problem) -> None:
    """Elsewhere P(x ∨ u) + P(x ∧ u) ≤ P(x) + P(u), on which the bounds rest."""
    if problem.cost == "quadratic" and problem.hypergraph.counted:
        raise MalformedError(
            "bounds at every vertex (--bars, --xtol) cannot be proved for counted edges under "
            "the quadratic cost"
        )


def _admit_bars(problem: Problem, x: Vector, bars: VertexProof) -> None:
    require_bars_apply(problem)
    require_below(bars.anchors, problem.n, "bars.anchors")
    for place, barrier in (("bars.below", bars.below), ("bars.above", bars.above)):
        beside = [x, problem.total_mass]
        if barrier.eta is not None:
            _require_in_range(barrier.eta, problem.m, problem.n, f"{place}.eta")
            beside.append(barrier.eta.value)
        elif problem.cost == "linear" or (problem.hypergraph.sizes > 2).any():
            raise MalformedError(f"{place}: only a graph under the quadratic cost needs no eta")
        _admit_potential(problem, barrier.u, f"{place}.u", *beside)


def _admit_potential(problem: Problem, x: Vector, place: str, *beside: Vector) -> None:
    """One value for each vertex, short enough to multiply by the problem's numbers."""
    require_length(x, problem.n, place, "vertices")
    places = len(problem.hypergraph.pins) + problem.n + _SUMS_COST
    lengths = number_lengths(problem) + [vector.longest for vector in (x, *beside)]
    require_room(places, "the numbers of the problem and the answer", *lengths)


def _admit_support(problem: Problem, x: Vector, budget: Vector, flow: SupportFlow) -> None:
    require_support_applies(problem)
    n, m, pins = problem.n, problem.m, len(problem.hypergraph.pins)
    if problem.lam > 0:  # The flow also has the ground, and an edge to it from each vertex.
        n, m, pins = n + 1, m + n, pins + 2 * n
    require_length(budget, m, "support.budget", "edges")
    require_length(flow.potential_vertex, n, "support.potential.vertex", "vertices")
    require_length(flow.potential_plus, m, "support.potential.plus", "edges")
    require_length(flow.potential_minus, m, "support.potential.minus", "edges")
    require_length(flow.mass, m, "support.flow.mass", "edges")
    _require_in_range(flow.flow_plus, m, n, "support.flow.plus")
    _require_in_range(flow.flow_minus, m, n, "support.flow.minus")
    for group in (  # Each is brought over one denominator.
        (problem.demand, flow.mass, flow.flow_plus.value, flow.flow_minus.value),
        (budget, flow.potential_vertex, flow.potential_plus, flow.potential_minus),
        (x, flow.potential_vertex),
    ):
        require_room(pins + n + _SUMS_COST, "support", *(vector.longest for vector in group))
        over = gmpy2.lcm(*(vector.denominator for vector in group))
        require_room(max(map(len, group)), "support", over.bit_length())  # It may pass the pins.


def _require_in_range(pins: PinVector, m: int, n: int, place: str) -> None:
    require_below(pins.edge, m, f"{place}.edge")
    require_below(pins.vertex, n, f"{place}.vertex")
