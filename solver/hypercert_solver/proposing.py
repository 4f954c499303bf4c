"""The methods, the problems that each takes, and the order in which they are tried."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gmpy2 import mpq

from certify import Certificate, InputError, Problem

from .counted import as_ranges, gadget_proposals, in_ordinary_units
from .first_order import first_order_proposals
from .linear import linear_proposals
from .on_the_network import at_rest, interior_point, on_a_tree
from .plain_graph import Shelf, is_plain, plain_graph_proposals
from .presolve import (
    without_common_level,
    without_extreme_weights,
    without_far_bounds,
    without_idle_parts,
)
from .request import Feature, Offer, Report, Request, Solve


class Method(NamedTuple):
    """It is asked only if it takes every feature of the request, and may still offer nothing."""

    name: str
    takes: Feature
    propose: Callable[[Request], Iterator[Certificate]]

    def offers(self, request: Request) -> Iterator[Offer]:
        return (Offer(self.name, certificate) for certificate in self.propose(request))


class Reduction(NamedTuple):
    """It has the methods solve a simpler problem, so its offers bear their names."""

    takes: Feature
    reduce: Callable[[Request, Solve], Iterator[Offer]]

    def offers(self, request: Request) -> Iterator[Offer]:
        return self.reduce(request, offers)


def _conjugate_gradients(request: Request) -> Iterator[Certificate]:
    if data := request.worth_doubles():
        yield from plain_graph_proposals(data, request.tolerances, request.report, request.shelf)


def _admm(request: Request) -> Iterator[Certificate]:
    if (data := request.worth_doubles()) and not is_plain(data):
        estimate = yield from first_order_proposals(data, request.tolerances, request.report)
        request.estimates.extend([estimate] if estimate else [])


def _admm_to_the_end(request: Request) -> Iterator[Certificate]:
    """For counted edges whose gadgets are too large."""
    if Feature.COUNTED in request.features and (data := request.worth_doubles()):
        yield from first_order_proposals(data, request.tolerances, request.report, last=True)


_ANY_RANGES = Feature.HYPEREDGES | Feature.DIRECTED | Feature.BOUNDS
_QUADRATIC = Feature.QUADRATIC | Feature.COUNTED | _ANY_RANGES

METHODS: tuple[Method | Reduction, ...] = (
    Method("max-flow", Feature.LINEAR | Feature.COUNTED | _ANY_RANGES, linear_proposals),
    Reduction(_QUADRATIC, without_idle_parts),
    Reduction(_QUADRATIC, without_common_level),
    Reduction(_QUADRATIC, without_far_bounds),
    Method("at-rest", _QUADRATIC, at_rest),
    Reduction(_QUADRATIC, as_ranges),
    Reduction(_QUADRATIC, in_ordinary_units),
    Method("conjugate-gradients", Feature.QUADRATIC, _conjugate_gradients),
    Method("admm", _QUADRATIC, _admm),
    Reduction(Feature.QUADRATIC | Feature.HYPEREDGES, without_extreme_weights),
    Method("interior-point", Feature.QUADRATIC | _ANY_RANGES | Feature.SUPPORT, interior_point),
    Method("gadgets", _QUADRATIC, gadget_proposals),
    Method("admm", _QUADRATIC, _admm_to_the_end),
    Method("spanning-tree", _QUADRATIC | Feature.SUPPORT, on_a_tree),
)


def proposals(
    problem: Problem,
    rtol: mpq,
    atol: mpq,
    support: bool,
    report: Report,
    shelf: Shelf | None = None,
) -> Iterator[Offer]:
    """Ever better certificates, until the caller accepts one. The last is always valid.

    With both tolerances 0, they are candidates for the exact optimum.

    Raises:
        UnboundedError: if the problem has no optimum.
        InputError: if no method takes the problem.
    """
    return offers(Request(problem, rtol, atol, support, report, shelf))


def offers(request: Request) -> Iterator[Offer]:
    suited = [method for method in METHODS if request.features in method.takes]
    if not suited:
        features = ", ".join(str(feature.name).lower() for feature in request.features)
        raise InputError(f"no method solves a problem with all of these: {features}")
    for method in suited:
        yield from method.offers(request)
