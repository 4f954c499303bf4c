"""The response of one pair, and of many, as questions."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from gmpy2 import mpq

import certify
from certify import Hypergraph, InfeasibleError, Verdict

from ..._core import potentials_scene
from ..._io import as_cell, counted, name_texts
from ..._proofs import UNSTORED, Column, Name, Report, Vertex, at_least, at_most, first_of
from ..common import (
    Accuracy,
    Application,
    Prover,
    Region,
    at_zero,
    in_components_of,
    require_distinct,
    shown_bar,
)
from .results import Response, Responses

Answer = TypeVar("Answer")
Ends = tuple[int, int]

_PAIRS_NAMED = 3


@dataclass(frozen=True)
class Unknown:
    """An end of a pair that is no vertex."""

    name: Name
    message: str = field(default="an end of this pair is no vertex", metadata=UNSTORED)


@dataclass(frozen=True)
class Network:
    """All that a pair's answer depends on, but for the pair."""

    graph: Hypergraph
    held: tuple[int, ...]  # at potential 0, which joins them as a wire would
    accuracy: Accuracy

    def without_solving(self, a: int, b: int) -> mpq | float | None:
        """R where the components alone give it, and otherwise None."""
        if a == b or (a in self.held and b in self.held):
            return mpq(0)
        components = self.graph.components
        joined = np.isin(components[[a, b]], components[list(self.held)]).all()
        return None if joined or components[a] == components[b] else math.inf

    def problem(self, ends: Ends, region: Region | None = None) -> certify.Problem:
        """On the components of the ends, unless a larger region is given."""
        region = region or Region.around(self.graph, list(ends))
        demand = np.zeros(region.graph.n, dtype=int)
        demand[region.positions(ends)] = 1, -1
        zero = at_zero(region.graph, region.positions(self.held))
        return certify.Problem(region.graph, demand, at_least=zero, at_most=zero)

    def read(self, verdict: Verdict | None) -> list[str] | None:
        return None if verdict is None else [verdict.status, *map(str, verdict.response_bounds())]


@dataclass(frozen=True, eq=False)
class _OfPairs(Application[Answer]):
    ground: tuple[Vertex, ...]
    accuracy: Accuracy

    def __post_init__(self) -> None:
        require_distinct(self.ground, "ground")

    def _network(self) -> Network:
        return Network(self.graph, self.ground, self.accuracy)

    def _name(self, end: int | Unknown) -> Hashable:
        return end.name if isinstance(end, Unknown) else self.graph.names[end]

    def _pair_words(self, pair: Sequence[int | Unknown]) -> str:
        return "from {} to {}".format(*(self.view.spoken(self._name(end)) for end in pair))

    def _setting(self) -> str:
        held = f", with {self.view.listed(self.graph, self.ground)} held at 0" * bool(self.ground)
        return f"{held}; {self.accuracy.words()}"

    def _rows(self, pairs: Sequence[Sequence[int | Unknown]], found: Responses) -> Report:
        spellings, ends = name_texts(self.graph.names), [r._ends() for r in found]

        def spelled(end: int | Unknown) -> str:
            return as_cell(str(end.name)) if isinstance(end, Unknown) else spellings[end]

        columns: dict[str, Column] = {
            "u": [spelled(u) for u, _ in pairs],
            "v": [spelled(v) for _, v in pairs],
            "lower": [lower for lower, _ in ends],
            "upper": [upper for _, upper in ends],
            "status": [r.status if r.message is None else "error" for r in found],
        }
        if self.view.exact:
            is_point = ((r, r.lower is not None and r.lower == r.upper) for r in found)
            columns["exact"] = [str(r.lower) if point else None for r, point in is_point]
        failed = {i: r.message for i, r in enumerate(found) if r.message is not None}
        rules = {
            "lower": at_most([r.lower for r in found]),
            "upper": at_least([r.upper for r in found]),
        }
        return Report(
            found._status(), columns, {}, found._findings(), row_errors=failed, rules=rules
        )


@dataclass(frozen=True, eq=False)
class ResponseQuestion(_OfPairs[Response]):
    command = "response"

    pair: tuple[Vertex, Vertex]
    bars: bool = False

    def words(self) -> str:
        potentials = ", and its potentials" * self.bars
        return f"the response {self._pair_words(self.pair)}{potentials}{self._setting()}"

    def answer(self, prover: Prover) -> Response:
        graph, network, (u, v) = self.graph, self._network(), map(self._name, self.pair)
        if (known := network.without_solving(*self.pair)) is not None:
            return Response(u, v, "certified", known, known)
        region = Region.all_of(graph) if self.bars else Region.around(graph, list(self.pair))
        sink = self.pair[1]
        if self.bars and not in_components_of(graph, list(self.ground))[sink]:
            # A constant is free here, so holding one vertex changes no optimum.
            network = replace(network, held=(*self.ground, sink))
        try:
            solution = prover.solve(network.problem(self.pair, region), self.accuracy, self.bars)
        except InfeasibleError:  # No path leads from u to v.
            return Response(u, v, "certified", math.inf, math.inf)
        names = [graph.names[w] for w in region.vertices.tolist()]
        scene = replace(potentials_scene(solution), marked=region.positions(self.pair), names=names)
        found = Response(u, v, solution.verdict.status, *solution.verdict.response_bounds())
        return found._with(scene, solution if self.bars else None)

    def report(self, answer: Response) -> Report:
        row = self._rows([self.pair], Responses([answer]))
        facts = {
            key: row.columns[key][0] for key in ("lower", "upper", "exact") if key in row.columns
        }
        lower, upper = answer.lower, answer.upper
        width = upper - lower if isinstance(lower, mpq) and isinstance(upper, mpq) else mpq(0)
        return replace(row, lines=answer._findings(), scene=answer._scene).plus(
            facts=facts | {"gap": shown_bar(width)}, rules={"gap": at_least([width])}
        )


@dataclass(frozen=True, eq=False)
class ResponsesQuestion(_OfPairs[Responses]):
    command = "responses"

    pairs: tuple[tuple[Vertex | Unknown, Vertex | Unknown], ...]

    def words(self) -> str:
        first = [*map(self._pair_words, self.pairs[:_PAIRS_NAMED])]
        count = counted(len(self.pairs), "pair")
        return f"the responses of {count} ({first_of(first, len(self.pairs))}){self._setting()}"

    def answer(self, prover: Prover) -> Responses:
        network, graph = self._network(), self.graph
        symmetric = not (graph.directed or graph.counted)  # Then P(−x) for −s is P(x) for s.
        found: dict[int, Response] = {}
        case_of: dict[int, Ends] = {}
        for i, (a, b) in enumerate(self.pairs):
            u, v = self._name(a), self._name(b)
            if isinstance(a, Unknown) or isinstance(b, Unknown):
                message = next(end.message for end in (a, b) if isinstance(end, Unknown))
                found[i] = Response(u, v, "error", message=message)
            elif (known := network.without_solving(a, b)) is not None:
                found[i] = Response(u, v, "certified", known, known)
            else:
                case_of[i] = (b, a) if symmetric and b < a else (a, b)
        cases = list(dict.fromkeys(case_of.values()))
        solved = prover.solve_each(network, cases, "pairs", _mean_pins(graph, cases))
        outcomes = dict(zip(cases, solved, strict=True))
        for i, case in case_of.items():
            u, v = map(self._name, self.pairs[i])
            if (outcome := outcomes[case]).error is not None:
                status = "error" if outcome.bad_input else "fault"
                found[i] = Response(u, v, status, message=outcome.error)
            elif outcome.value is None:
                found[i] = Response(u, v, "certified", math.inf, math.inf)
            else:
                status, lower, upper = outcome.value
                found[i] = Response(u, v, status, mpq(lower), mpq(upper))
        return Responses(found[i] for i in range(len(self.pairs)))

    def report(self, answer: Responses) -> Report:
        return self._rows(self.pairs, answer)


def _mean_pins(graph: Hypergraph, cases: Sequence[Ends]) -> int:
    """About how many pins the problem of a pair has."""
    pins = np.bincount(graph.components[graph.pins], minlength=graph.n)
    return int(pins[graph.components[[a for a, _ in cases]]].mean()) if cases else 0
