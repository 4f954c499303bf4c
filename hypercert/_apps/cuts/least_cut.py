"""The least cut between sources and sinks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from gmpy2 import mpq

import certify
from certify import Certificate, InputError, Vector
from certify.internal import Mask, Positions, SplitRule, aligned, brief, in_words, spreads, sums

from ..._core import cut_problem, uncuttable, with_split
from ..._io import (
    Edges,
    EdgeWeights,
    Reading,
    VertexValues,
    counted,
    read_network,
    reading_with_values,
    vertex_vector,
)
from ..._proofs import Refuted, Report, Vertex
from ..._read_options import ReadOptions
from ..._show import ProgressOption, Scene
from ..common import (
    Application,
    ProofOption,
    Prover,
    Vertices,
    View,
    exact_text,
    few_sources,
    only_edges,
    positions_of,
)
from .results import EXACT, BestSet, exactly, sides_scene


@dataclass(frozen=True, eq=False)
class Cut(BestSet):
    """A set S with the least cut(S) − s(S). It is true only when certified.

    Attributes:
        hypergraph: the hypergraph that was asked about.
        status: ``certified``, if no set that holds the sources and no sink does better.
        value: cut(S) − s(S), as an exact fraction.
        problem: the same question as a problem with the linear cost.
        certificate: its proof, for ``check``. The x is 1 on S, and 0 elsewhere.

    Examples:
        >>> found = hypercert.min_cut([["a", "b"], ["b", "c"]], "a", "c", weights=[3, "1/3"])
        >>> found.value, found.vertices, found.edges, found.flow
        (mpq(1,3), ('a', 'b'), (1,), Vector([1/3, 1/3]))
    """

    problem: certify.Problem = field(repr=False)
    certificate: Certificate = field(repr=False)

    @cached_property
    def edges(self) -> tuple[int, ...]:
        """The positions of the edges that are cut."""
        return tuple(np.flatnonzero(self._shares.numerators).tolist())

    @cached_property
    def flow(self) -> Vector | None:
        """On a graph, a maximum flow: on each edge, from its first pin or its tail. Else None."""
        graph, eta, free = self.hypergraph, self.certificate.eta, ~self.problem.fixed
        if (graph.sizes > 2).any():
            return None
        # Other currents prove the cut as well, so a stranger's need not be a flow.
        sent = Vector(sums(eta.vertex, eta.value.numerators, graph.n), eta.value.denominator)
        _, (outflow, supply) = aligned(sent, self.problem.demand)
        if (outflow * (outflow - supply) > 0)[free].any():
            return None
        at_start = eta.vertex == _edge_ends(graph)[0][eta.edge]
        tops = sums(eta.edge[at_start], eta.value.numerators[at_start], graph.m)
        return Vector(tops, eta.value.denominator)

    @cached_property
    def _shares(self) -> Vector:
        """What each edge adds to the cut."""
        w, f = self.hypergraph.weights, spreads(self.hypergraph, self.certificate.x)
        return Vector(w.numerators * f.numerators, w.denominator * f.denominator)

    @cached_property
    def _inside(self) -> Mask:
        return self.certificate.x.numerators.astype(bool)

    def _marks(self) -> tuple[Positions, dict[str, np.ndarray]]:
        return np.arange(self.hypergraph.n), {"in_cut": self._inside}

    def _findings(self, view: View) -> list[str]:
        weight = mpq(self._shares.numerators.sum(), self._shares.denominator)
        edges = f"cut       {len(self.edges):,} of {counted(self.hypergraph.m, 'edge')}"
        if self.problem.demand.bits:
            edges += f", for {exactly(weight)}; the set's demand is {exactly(weight - self.value)}"
        return [f"value     {exactly(self.value)}", self._set_line(view), edges]

    def _notes(self) -> list[str]:
        idle = not (self.problem.demand.bits or self.edges)
        return ["no edge is cut: no path leads from a source to a sink"] * idle

    def _facts(self, view: View) -> dict[str, object]:
        return super()._facts(view) | {"edges": list(self.edges)}

    def _edge_cells(self, view: View) -> list[Sequence[str]]:
        """A header, and a row for each edge of a graph, or else for each pin of a cut edge."""
        graph, flow, shares = self.hypergraph, self.flow, self._shares
        names = view.name_columns(graph.names, np.arange(graph.n))["name"]
        if flow is not None:
            ends = ([str(names[v]) for v in end.tolist()] for end in _edge_ends(graph))
            numbers = (map(exact_text, vector) for vector in (graph.weights, shares, flow))
            rows = zip(map(str, range(graph.m)), *ends, *numbers, strict=True)
            return [("edge", "source", "target", "weight", "cut", "flow"), *rows]
        table: list[Sequence[str]] = [("edge", "name", "in_cut", "weight", "cut")]
        for e in self.edges:
            amounts = exact_text(graph.weights[e]), exact_text(shares[e])
            pins = graph.pins[graph.starts[e] : graph.starts[e + 1]].tolist()
            table += [(str(e), str(names[v]), str(int(self._inside[v])), *amounts) for v in pins]
        return table

    def _scene(self) -> Scene:
        return sides_scene(
            self.hypergraph,
            self._inside,
            "Least cut",
            few_sources(self.problem.fixed.astype(object)),
        )


def _edge_ends(graph: certify.Hypergraph) -> tuple[Positions, Positions]:
    """The vertex at which each edge of a graph starts, and its other one."""
    first, last = graph.pins[graph.starts[:-1]], graph.pins[graph.starts[1:] - 1]
    entering, _ = graph.arcs()
    start = graph.pins[entering[np.searchsorted(entering, graph.starts[:-1])]]
    return start, first + last - start


@dataclass(frozen=True, eq=False)
class CutQuestion(Application[Cut]):
    command = "cut"

    source: tuple[Vertex, ...]
    sink: tuple[Vertex, ...]
    demand: Vector | None = None
    infinity: mpq | None = None  # the weight that stands for an infinite capacity

    def reads_capacities(self) -> bool:
        return True

    def words(self) -> str:
        graph, view = self.graph, self.view
        less = "" if self.demand is None else f" less the demand {view.valued(graph, self.demand)}"
        terms = [f"hold {view.listed(graph, self.source)}"] * bool(self.source)
        terms += [f"leave out {view.listed(graph, self.sink)}"] * bool(self.sink)
        among = f"the sets that {', and '.join(terms)}" if terms else "all sets"
        if self.infinity is not None:
            among += f"; a weight of {in_words(self.infinity)} stands for an infinite capacity"
        return f"a least cut{less}, among {among}"

    def answer(self, prover: Prover) -> Cut:
        graph, infinite = uncuttable(self.graph, self.infinity, self.demand)
        problem = cut_problem(graph, self.source, self.sink, self.demand)
        verdict = prover.solve(problem, EXACT).verdict
        x = verdict.certificate.x
        members = np.flatnonzero(x.numerators)
        if (x.numerators[members] != x.denominator).any():
            raise Refuted("x is not a set: it must be 0 or 1 at every vertex")
        found = Cut(
            self.graph, verdict.status, verdict.upper, members, problem, verdict.certificate
        )
        for e in [e for e in found.edges if infinite[e]] if infinite.any() else ():
            pins = graph.pins[graph.starts[e] : graph.starts[e + 1]].tolist()
            raise InputError(
                "no cut is finite: edges of infinite or missing capacity lead from a source to a "
                f"sink, such as {brief([graph.names[v] for v in pins])}"
            )
        return found

    def report(self, answer: Cut) -> Report:
        return answer._report(self.view)


def min_cut(
    edges: Edges,
    source: Vertices = (),
    sink: Vertices = (),
    demand: VertexValues | None = None,
    split: SplitRule | None = None,
    weights: EdgeWeights | None = None,
    *,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Cut:
    """The least cut(S) − s(S), exactly, over the sets S that hold the sources and no sink.

    Args:
        edges: a hypergraph, in any form that ``Problem`` takes. In a NetworkX graph or a frame,
            ``capacity`` is the weight if there is one.
        source: the vertices that S holds, or one vertex.
        sink: the vertices that S does not hold, or one vertex.
        demand: s, what each vertex gains by being in S, as in ``Problem``. It may have either
            sign. Without it, there must be a source and a sink.
        split: as in ``Problem``.
        weights: as in ``Problem``.
        proof: a file to write the proof to, for ``verify``.
        progress: True for a progress line, or a function that is given each ``Progress``.

    Returns:
        The smallest such set, its value, the edges that are cut, and on a graph the flow.

    Raises:
        InputError: for an unknown vertex, one that is both a source and a sink, or edges that
            ``Problem`` refuses; or if every cut has an infinite capacity.

    Examples:
        >>> hypercert.min_cut([["a", "b", "c"], ["c", "d"], ["b", "d"]], "a", "d")
        <Cut certified: 1, by a set of 1>
    """
    reading, gains = _network(only_edges(edges, linear=True), weights, demand)
    inside = positions_of(reading.graph, source, "source")
    outside = positions_of(reading.graph, sink, "sink")
    return cut_of(reading, inside, outside, gains, split=split, proof=proof, progress=progress)


def _network(
    edges: Edges, weights: EdgeWeights | None, demand: VertexValues | None
) -> tuple[Reading, Vector | None]:
    if demand is not None and not hasattr(demand, "items"):  # A list settles the vertices' order.
        return reading_with_values(edges, ReadOptions().for_network(), demand, "demand", weights)
    reading = read_network(edges, None, weights)
    if demand is None:
        return reading, None
    return reading, vertex_vector(reading.graph, demand, "demand", missing_is_zero=True)


def cut_of(
    reading: Reading,
    source: tuple[int, ...],
    sink: tuple[int, ...],
    demand: Vector | None,
    *,
    split: SplitRule | None = None,
    proof: ProofOption = None,
    progress: ProgressOption = None,
) -> Cut:
    """The same, by positions, for a network that has been read."""
    if demand is None and not (source and sink):
        raise InputError(
            "a cut needs a source and a sink, or a demand (--source, --sink, --demand): "
            "otherwise the empty set or the whole cuts nothing"
        )
    graph = with_split(reading.graph, split)
    return CutQuestion(graph, source, sink, demand, reading.infinity).ask(proof, progress)
