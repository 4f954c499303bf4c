"""The door to the proof: an answer must have the problem's shape, and be affordable to check."""

from collections.abc import Iterable

import gmpy2
import numpy as np

from .aliases import Numbers
from .certificate import Certificate, SupportCertificate, SupportFlow
from .errors import MalformedError, require_type
from .problem import Problem
from .size_limits import require_room
from .vectors import PinVector, Vector, as_vector, require_length

_SUMS_COST = 1000  # Reducing the final fractions takes about as long as this many products.


def admit(problem: Problem, certificate: Certificate) -> None:
    """Refuse a certificate that does not fit the problem."""
    require_type(problem, Problem, "problem")
    require_type(certificate, Certificate, "certificate")
    admit_potential(problem, certificate.x, "x", certificate.eta.value)
    _require_in_range(certificate.eta, problem.m, problem.n, "eta")
    if certificate.support is not None and certificate.budget is not None:
        _admit_support(problem, certificate.x, certificate.budget, certificate.support)


def admit_support_query(problem: Problem, answer: SupportCertificate, budget: Numbers) -> Vector:
    """Refuse an answer to a support query that does not fit it. Gives the exact budgets."""
    require_type(problem, Problem, "problem")
    require_type(answer, SupportCertificate, "certificate")
    budget = as_vector(budget, "budget")
    admit_potential(problem, answer.x, "x")
    _admit_support(problem, answer.x, budget, answer.support)
    return budget


def admit_potential(problem: Problem, values: Numbers, place: str, *beside: Vector) -> Vector:
    """One exact value for each vertex, short enough to multiply by the problem's numbers."""
    x = as_vector(values, place)
    require_length(x, problem.n, place, "vertices")
    places = len(problem.hypergraph.pins) + problem.n
    factors = (problem.weights, problem.demand, x, *beside)
    _require_affordable(places, factors, "the numbers of the problem and the answer")
    return x


def _admit_support(problem: Problem, x: Vector, budget: Vector, flow: SupportFlow) -> None:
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
        _require_affordable(pins + n, group, "support")
        over = gmpy2.lcm(*(vector.denominator for vector in group))
        require_room(max(map(len, group)), "support", over.bit_length())  # It may pass the pins.


def _require_affordable(places: int, factors: Iterable[Vector], place: str) -> None:
    """Numbers of these vectors may be multiplied together at so many places."""
    require_room(places + _SUMS_COST, place, *(vector.longest for vector in factors))


def _require_in_range(pins: PinVector, m: int, n: int, place: str) -> None:
    for name, index, size in (("edge", pins.edge, m), ("vertex", pins.vertex, n)):
        for i in np.flatnonzero(index >= size):
            raise MalformedError(
                f"{place}.{name}[{i}]: position {index[i]} is out of range: there are {size}"
            )
