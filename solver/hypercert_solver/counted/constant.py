"""An edge whose g is a constant c is a range of weight w·c², with the same η."""

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from certify import Certificate, Hypergraph

from ..request import Offer, Request, Solve
from ..rounding import centred, primal
from .chords import is_constant


def as_ranges(request: Request, solve: Solve) -> Iterator[Offer]:
    """The offers of the methods for ranges, if every counted edge is one."""
    problem, graph = request.problem, request.problem.hypergraph
    if not graph.counted:
        return
    used = np.unique(graph.edge_split[graph.edge_split >= 0])
    if not all(is_constant(graph.splits[index]) for index in used):
        return
    squares = np.array([*(max(g, default=1) ** 2 for g in graph.splits), 1], object)
    rescaled = (squares[used] != 1).any()
    weights = (
        np.array(graph.weights, object) * squares[graph.edge_split] if rescaled else graph.weights
    )
    sides = {"in_tail": graph.in_tail, "in_head": graph.in_head}
    ranges = Hypergraph.from_arrays(graph.n, graph.starts, graph.pins, weights, **sides)
    # λ and the centre of a floating component go by the degrees, which have changed.
    masses = {"lam": 0, "mass": problem.total_mass} if rescaled else {}
    for offer in solve(request.for_problem(problem.replace(edges=ranges, **masses))):
        x, eta = offer.certificate.x, offer.certificate.eta
        if rescaled:
            x = (centred if request.exact else primal)(problem, x.numerators, mpq(1, x.denominator))
        yield offer._replace(certificate=Certificate(x, eta))
