"""Shrinking a failing problem by edits of its own structure.

Hypothesis can shrink too, in hundreds of calls. Here a call may start a program or wait out a
timeout, and these edits need a few dozen.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations, pairwise
from typing import Any, TypeAlias, TypeVar

from gmpy2 import mpq

from certify import Hypergraph, Problem, exact
from certify.internal import power

Bounds: TypeAlias = dict[str, Any]  # keywords of strategies.problems
_Item = TypeVar("_Item")
_MOST_CALLS = 400


@dataclass(frozen=True)
class _Draft:
    """A problem that is being edited, and whose demand may be out of balance."""

    edges: tuple[tuple[int, ...], ...]
    weights: tuple[mpq, ...]
    demand: tuple[mpq, ...]
    lam: mpq

    @staticmethod
    def of(problem: Problem) -> "_Draft":
        return _Draft(problem.edges, tuple(problem.weights), tuple(problem.demand), problem.lam)

    def problem(self) -> Problem:
        graph = Hypergraph(len(self.demand), self.edges, self.weights)
        demand = [0 if alone else s for s, alone in zip(self.demand, graph.isolated, strict=True)]
        for root in set(graph.components.tolist()) if self.lam == 0 else ():
            members = [v for v in range(graph.n) if graph.components[v] == root]
            smallest = min(members, key=lambda v: abs(demand[v]))
            demand[smallest] -= sum(demand[v] for v in members)
        return Problem(graph, demand, lam=self.lam)

    def compact(self) -> "_Draft":
        """Without the vertices that are in no edge."""
        position = {v: i for i, v in enumerate(sorted({v for edge in self.edges for v in edge}))}
        edges = tuple(tuple(position[v] for v in edge) for edge in self.edges)
        return replace(self, edges=edges, demand=tuple(self.demand[v] for v in position))

    def size(self) -> tuple[int, ...]:
        """Odd features count first: a problem is clearest without any that it can spare."""
        numbers = (*self.weights, *self.demand, self.lam)
        return (
            sum(len(edge) == 1 for edge in self.edges) + (self.lam > 0),
            sum(map(len, self.edges)),
            len(self.demand),
            sum(number != 0 for number in numbers),
            sum(int(abs(q.numerator) * q.denominator).bit_length() for q in numbers),
            sum(edge != tuple(sorted(edge)) for edge in self.edges),
        )


def shrink(problem: Problem, fails: Callable[[Problem], bool], bounds: Bounds) -> Problem:
    """A smaller problem that still fails, within ``bounds``."""
    best = _Draft.of(problem)
    tried = {best}

    def improve(edit: Callable[[_Draft], Iterator[_Draft]]) -> bool:
        nonlocal best
        for edited in edit(best):
            if not edited.edges or len(tried) > _MOST_CALLS:
                continue
            candidate = edited.problem()
            draft = _Draft.of(candidate)
            # A zero demand is a special case, and would hide the fault at hand behind another.
            alike = any(draft.demand) == any(best.demand)
            if alike and draft not in tried and draft.size() < best.size():
                if not _within(candidate, bounds):
                    continue
                tried.add(draft)
                if fails(candidate):
                    best = draft
                    return True
        return False

    while True:
        before = best
        for edit in (_fewer_sources, _fewer_edges, _fewer_vertices, _fewer_pins, _rounder_numbers):
            while improve(edit):
                pass
        if best == before:
            return best.problem()


def _within(problem: Problem, bounds: Bounds) -> bool:
    """The bounds that an edit can break. No edit makes anything larger."""
    graph, weights = problem.hypergraph, list(problem.weights)
    return (
        graph.sizes.min() >= bounds.get("min_edge_size", 1)
        and not (bounds.get("connected") and graph.components.any())
        and (bounds.get("isolated", True) or not graph.isolated.any())
        and not (bounds.get("regularized") and problem.lam == 0)
        and max(weights) <= min(weights) * exact(bounds.get("max_spread", 1000))
    )


def _without(items: tuple[_Item, ...], start: int, count: int = 1) -> tuple[_Item, ...]:
    return items[:start] + items[start + count :]


def _with(items: tuple[_Item, ...], i: int, item: _Item) -> tuple[_Item, ...]:
    return (*items[:i], item, *items[i + 1 :])


def _fewer_edges(draft: _Draft) -> Iterator[_Draft]:
    yield draft.compact()
    count = len(draft.edges)
    while count := count // 2:
        for start in range(0, len(draft.edges), count):
            edges, weights = (_without(part, start, count) for part in (draft.edges, draft.weights))
            fewer = replace(draft, edges=edges, weights=weights)
            yield fewer.compact()
            if count == 1:
                yield fewer


def _fewer_sources(draft: _Draft) -> Iterator[_Draft]:
    yield replace(draft, lam=mpq(0))
    ends = draft.demand.index(max(draft.demand)), draft.demand.index(min(draft.demand))
    yield replace(draft, demand=tuple(s * (v in ends) for v, s in enumerate(draft.demand)))
    for u, v in pairwise(v for v, s in enumerate(draft.demand) if s):
        yield replace(draft, demand=_moved(draft.demand, u, v))


def _moved(demand: tuple[mpq, ...], source: int, target: int) -> tuple[mpq, ...]:
    return _with(_with(demand, target, demand[target] + demand[source]), source, mpq(0))


def _fewer_vertices(draft: _Draft) -> Iterator[_Draft]:
    """Delete a vertex, or merge it into a neighbour."""

    def renamed(old: int, new: int | None, demand: tuple[mpq, ...]) -> _Draft:
        edges = (dict.fromkeys(new if v == old else v for v in edge) for edge in draft.edges)
        pins = (tuple(v for v in edge if v is not None) for edge in edges)
        rows = zip(pins, draft.edges, draft.weights, strict=True)
        kept = [(edge, w) for edge, before, w in rows if len(edge) >= min(2, len(before))]
        return _Draft(tuple(e for e, _ in kept), tuple(w for _, w in kept), demand, draft.lam)

    for v in range(len(draft.demand)):
        yield renamed(v, None, draft.demand).compact()
        edges = tuple(tuple(u - (u > v) for u in edge) for edge in draft.edges)
        if not any(v in edge for edge in draft.edges):
            yield replace(draft, edges=edges, demand=_without(draft.demand, v))
    for u, v in sorted({pair for edge in draft.edges for pair in combinations(sorted(edge), 2)}):
        yield renamed(v, u, _moved(draft.demand, v, u)).compact()


def _fewer_pins(draft: _Draft) -> Iterator[_Draft]:
    for e, edge in enumerate(draft.edges):
        for i in range(len(edge)) if len(edge) > 2 else ():
            yield replace(draft, edges=_with(draft.edges, e, _without(edge, i)))


def _rounder_numbers(draft: _Draft) -> Iterator[_Draft]:
    yield replace(draft, weights=(mpq(1),) * len(draft.weights))
    yield replace(draft, demand=tuple(mpq((s > 0) - (s < 0)) for s in draft.demand))
    for lam in (mpq(1), *(values[0] for values in _rounder((draft.lam,)))) if draft.lam else ():
        yield replace(draft, lam=lam)
    yield from (replace(draft, weights=values) for values in _rounder(draft.weights))
    yield from (replace(draft, demand=values) for values in _rounder(draft.demand))
    for e in range(len(draft.edges)):
        yield replace(draft, weights=_with(draft.weights, e, min(draft.weights)))
    yield replace(draft, edges=tuple(tuple(sorted(edge)) for edge in draft.edges))


def _rounder(values: tuple[mpq, ...]) -> Iterator[tuple[mpq, ...]]:
    """The values as powers of two, then scaled all or half of the way to 1.

    Smaller steps would leave the error just past the tolerance, where it is hardest to see.
    """

    def log2(value: mpq) -> int:
        return abs(value.numerator).bit_length() - value.denominator.bit_length()

    if any(values):
        yield tuple(((q > 0) - (q < 0)) * power(2, log2(q)) for q in values)
        exponent = log2(min(abs(q) for q in values if q))
        for step in (exponent, int(exponent / 2)):
            yield tuple(q * power(2, -step) for q in values)
