"""The scores of each class: one regularized solve, on the hypergraph or on its star expansion."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypedDict, TypeVar

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

import certify
from certify import Hypergraph, InputError, Vector, Verdict
from certify.internal import bars_from_gap, require_room

from ..._io import scattered
from ..common import Accuracy, Estimate, in_components_of

ModelName: TypeAlias = Literal["range", "clique"]

T = TypeVar("T")
Known = Mapping[int, Hashable]  # The class of each labelled position.
Demand = dict[int, mpq]  # At the positions where it is not 0.


@dataclass(frozen=True)
class Model:
    """A problem but for its demand. Its first vertices are those of the user's hypergraph."""

    graph: Hypergraph
    lam: mpq
    mass: Vector | None = None

    @staticmethod
    def named(name: str, graph: Hypergraph, lam: mpq) -> "Model":
        return _star(graph, lam) if name == "clique" else Model(graph, lam)

    def problem(self, demand: Demand) -> certify.Problem:
        everywhere = scattered(Vector(list(demand.values())), list(demand), self.graph.n)
        return certify.Problem(self.graph, everywhere, lam=self.lam, mass=self.mass)


def _star(graph: Hypergraph, lam: mpq) -> Model:
    """A clique of weight w/(k − 1) on k pins is a star of weight wk/(k − 1), its centre massless.

    Minimizing over the centre gives the clique's energy. The pins keep the mass λ d_v, so the gap
    bounds their errors, and no bound on a centre is needed.
    """
    if graph.directed:
        raise InputError("model: a clique has no direction; use range, or give --undirected")
    has_star = graph.sizes > 1
    pins = np.flatnonzero(has_star[graph.pin_edge])
    edge = graph.pin_edge[pins]
    common = int(gmpy2.lcm(1, *set((graph.sizes[has_star] - 1).tolist())))
    require_room(len(pins), "model", graph.weights.bits + common.bit_length())
    sizes = graph.sizes.astype(object)
    tops = graph.weights.numerators * sizes * (common // np.maximum(sizes - 1, 1))
    centres = graph.n + np.cumsum(has_star) - 1
    star = Hypergraph.from_arrays(
        graph.n + int(has_star.sum()),
        np.arange(0, 2 * len(pins) + 1, 2),
        np.column_stack([graph.pins[pins], centres[edge]]).ravel(),
        Vector(tops[edge], graph.weights.denominator * common, place="model"),
    )
    mass = Vector(graph.degrees.numerators, graph.degrees.denominator / lam)
    return Model(star, mpq(0), scattered(mass, list(range(graph.n)), star.n))


def demands_of(graph: Hypergraph, known: Known) -> dict[Hashable, Demand]:
    """On each component, a class shares +1 among its vertices, and −1 among the other labelled.

    Without the −1, large edges flatten every score to a level set by the size of the class.
    """
    by_component = defaultdict(list)
    for v in sorted(known):
        by_component[graph.components[v]].append(v)
    demands: dict[Hashable, Demand] = {known[v]: {} for v in sorted(known)}
    for members in by_component.values():
        for name, count in Counter(known[v] for v in members).items():
            if others := len(members) - count:
                own, other = mpq(1, count), mpq(-1, others)
                demands[name] |= {v: own if known[v] == name else other for v in members}
    return demands


def to_solve(graph: Hypergraph, demands: Mapping[Hashable, Demand]) -> list[Demand]:
    """Without direction, P(−x) for −s is P(x) for s: the second of two classes needs no solve."""
    wanted = list(demands.values())
    return wanted[:1] if len(wanted) == 2 and not graph.directed else wanted


def solve_for(i: int, solves: Sequence[T]) -> tuple[T, int]:
    """Which of the solves of ``to_solve`` serves the i-th class, and with what sign."""
    return (solves[i], 1) if i < len(solves) else (solves[0], -1)


class Solved(TypedDict):
    """A solve as JSON can hold it, to come back from a worker or a journal."""

    status: str
    gap: str
    over: str
    x: list[str]


@dataclass(frozen=True)
class Classes:
    """The problems of one model, with a demand for each class."""

    model: Model
    accuracy: Accuracy

    def problem(self, demand: Demand) -> certify.Problem:
        return self.model.problem(demand)

    def read(self, verdict: Verdict | None) -> Solved:
        if verdict is None:
            raise RuntimeError("a problem with a mass at every vertex was said to have no optimum")
        x, gap = verdict.certificate.x, str(verdict.gap)
        tops = [mpz(top).digits() for top in x.numerators]
        return Solved(status=verdict.status, gap=gap, over=x.denominator.digits(), x=tops)


def scores_of(
    graph: Hypergraph, model: Model, demand: Demand, found: Solved, sign: int
) -> Estimate:
    """The solved x times ``sign``; and exactly 0 on a component with no demand, as x* is."""
    loaded, gap, zero = in_components_of(graph, list(demand)), mpq(found["gap"]), mpq(0)
    tops = np.fromiter(map(mpz, found["x"][: graph.n]), object)
    x = Vector(np.where(loaded, sign * tops, 0), mpz(found["over"]))
    every_bar = bars_from_gap(model.problem({}), gap)[: graph.n]
    bars = [bar if bar and kept else zero for bar, kept in zip(every_bar, loaded, strict=True)]
    return Estimate(graph, x, bars, found["status"], gap, ())
