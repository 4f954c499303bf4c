"""Shrinking a failing problem by edits of its own structure.

Hypothesis can shrink too, in hundreds of calls. Here a call may start a program or wait out a
timeout, and these edits need a few dozen.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from typing import Any, TypeAlias, TypeVar

from gmpy2 import mpq

from certify import InfeasibleError, InputError, Problem, exact
from certify.internal import power

from .._core import solve
from .draft import Draft, Edge

Scope: TypeAlias = dict[str, Any]  # keywords of strategies.problems
_Item = TypeVar("_Item")
_MOST_CALLS = 400
_IMPLIED = {"system": ["mass"], "cut": ["fixed", "at_least", "at_most"]}
# Each is simplified as a whole. Masses act against weights, and bounds against the demand.
_NUMBER_GROUPS = (
    ("weights",),
    ("demand",),
    ("mass",),
    ("at_least", "at_most"),
    ("weights", "mass"),
    ("demand", "at_least", "at_most"),
)


def shrink(problem: Problem, fails: Callable[[Problem], bool], scope: Scope) -> Problem:
    """A smaller problem that still fails, has an optimum, and is within ``scope``."""
    best = Draft.of(problem)
    tried = {best}

    def improve(edit: Callable[[Draft], Iterator[Draft]]) -> bool:
        nonlocal best
        for edited in edit(best):
            if not edited.edges or edited == best or len(tried) > _MOST_CALLS:
                continue
            try:
                candidate = edited.problem()
            except InputError:
                continue
            draft = Draft.of(candidate)
            # An optimum of x = 0 is a special case, and would hide the fault behind another.
            if draft.driven == best.driven and draft not in tried and draft.size() < best.size():
                if not _within(candidate, draft, scope):
                    continue
                tried.add(draft)
                if _has_optimum(candidate) and fails(candidate):
                    best = draft
                    return True
        return False

    edits = (_fewer_kinds, _fewer_sources, _fewer_edges, _fewer_vertices, _fewer_pins)
    while True:
        before = best
        for edit in (*edits, _plainer_parts, _rounder_numbers):
            while improve(edit):
                pass
        if best == before:
            return best.problem()


def _within(problem: Problem, draft: Draft, scope: Scope) -> bool:
    """The limits that an edit can break. No edit makes anything larger."""
    graph, weights = problem.hypergraph, list(problem.weights)
    implied = {kind for name in _IMPLIED if scope.get(name) for kind in _IMPLIED[name]}
    return (
        graph.sizes.min() >= scope.get("min_edge_size", 1)
        and not (scope.get("connected") and graph.components.any())
        and (scope.get("isolated", True) or not graph.isolated.any())
        and (scope.get("zero_demand", True) or any(problem.demand))
        and not (scope.get("regularized") and problem.lam == 0)
        and max(weights) <= min(weights) * exact(scope.get("max_spread", 1000))
        and (draft.is_cut or not scope.get("cut"))
        and all(scope.get(kind) or kind in implied for kind in draft.kinds)
    )


def require_optimum(problem: Problem) -> None:
    """No solver is to be blamed for what it does where there is none."""
    if problem.general or problem.cost == "linear":
        solve(problem, "1e-3")


def _has_optimum(problem: Problem) -> bool:
    try:
        require_optimum(problem)
    except InfeasibleError:
        return False
    return True


def _without(items: tuple[_Item, ...], start: int, count: int = 1) -> tuple[_Item, ...]:
    return items[:start] + items[start + count :]


def _with(items: tuple[_Item, ...], i: int, item: _Item) -> tuple[_Item, ...]:
    return (*items[:i], item, *items[i + 1 :])


def _fewer_edges(draft: Draft) -> Iterator[Draft]:
    yield draft.compact()
    count = len(draft.edges)
    while count := count // 2:
        for start in range(0, len(draft.edges), count):
            edges, weights = (_without(part, start, count) for part in (draft.edges, draft.weights))
            fewer = replace(draft, edges=edges, weights=weights)
            yield fewer.compact()
            if count == 1:
                yield fewer


def _fewer_kinds(draft: Draft) -> Iterator[Draft]:
    none = (None,) * len(draft.demand)
    yield replace(draft, edges=tuple(edge.undirected() for edge in draft.edges))
    yield replace(draft, edges=tuple(edge._replace(split=()) for edge in draft.edges))
    yield replace(draft, mass=(mpq(0),) * len(draft.demand))
    yield replace(draft, at_least=none, at_most=none)
    yield replace(draft, at_least=none)
    yield replace(draft, at_most=none)


def _plainer_parts(draft: Draft) -> Iterator[Draft]:
    """One edge loses its direction or its splitting function, or one vertex its mass or a bound."""
    for e, edge in enumerate(draft.edges):
        yield replace(draft, edges=_with(draft.edges, e, Edge.of(edge.pins)))
    for v in range(len(draft.demand)):
        low, high = _with(draft.at_least, v, None), _with(draft.at_most, v, None)
        yield replace(draft, mass=_with(draft.mass, v, mpq(0)))
        yield replace(draft, at_least=low, at_most=high)
        yield replace(draft, at_least=low)
        yield replace(draft, at_most=high)


def _fewer_sources(draft: Draft) -> Iterator[Draft]:
    yield replace(draft, lam=mpq(0))
    yield replace(draft, demand=(mpq(0),) * len(draft.demand))
    ends = draft.demand.index(max(draft.demand)), draft.demand.index(min(draft.demand))
    yield replace(draft, demand=tuple(s * (v in ends) for v, s in enumerate(draft.demand)))
    for u, v in pairwise(v for v, s in enumerate(draft.demand) if s):
        yield replace(draft, demand=_moved(draft.demand, u, v))


def _moved(demand: tuple[mpq, ...], source: int, target: int) -> tuple[mpq, ...]:
    return _with(_with(demand, target, demand[target] + demand[source]), source, mpq(0))


def _fewer_vertices(draft: Draft) -> Iterator[Draft]:
    """Delete a vertex, or merge it into a neighbour."""

    def renamed(old: int, new: int | None, demand: tuple[mpq, ...]) -> Draft:
        edges, weights = [], []
        for before, weight in zip(draft.edges, draft.weights, strict=True):
            edge = before.renamed(lambda v: new if v == old else v)
            if edge.tail and edge.head and len(edge.pins) >= min(2, len(before.pins)):
                edges.append(edge)
                weights.append(weight)
        return replace(draft, edges=tuple(edges), weights=tuple(weights), demand=demand).compact()

    vertices = set(range(len(draft.demand)))
    for v in sorted(vertices):
        yield renamed(v, None, draft.demand)
        if not any(v in edge.pins for edge in draft.edges):
            yield draft.keeping(vertices - {v})
    pairs = {pair for edge in draft.edges for pair in combinations(sorted(edge.pins), 2)}
    for u, v in sorted(pairs):
        yield renamed(v, u, _moved(draft.demand, v, u))
        if draft.kinds:  # The vertex that stays keeps its own mass and bounds.
            yield renamed(u, v, _moved(draft.demand, u, v))


def _fewer_pins(draft: Draft) -> Iterator[Draft]:
    for e, edge in enumerate(draft.edges):
        for v in edge.pins if len(edge.pins) > 2 else ():
            smaller = edge.renamed({u: u for u in edge.pins if u != v}.get)
            yield replace(draft, edges=_with(draft.edges, e, smaller))


def _rounder_numbers(draft: Draft) -> Iterator[Draft]:
    for names in _NUMBER_GROUPS:
        yield _mapped(draft, names, _sign)
    for change in (_sign, *_roundings([draft.lam])) if draft.lam else ():
        yield replace(draft, lam=change(draft.lam))
    for names in _NUMBER_GROUPS:
        values = [value for name in names for value in getattr(draft, name)]
        yield from (_mapped(draft, names, change) for change in _roundings(values))
    for e, edge in enumerate(draft.edges):
        yield replace(draft, weights=_with(draft.weights, e, min(draft.weights)))
        if k := len(edge.pins) * bool(edge.split):
            star = edge._replace(split=tuple(mpq(min(t, k - t)) for t in range(1, k)))
            yield replace(draft, edges=_with(draft.edges, e, star))
    in_order = (edge._replace(pins=tuple(sorted(edge.pins))) for edge in draft.edges)
    yield replace(draft, edges=tuple(in_order))


def _mapped(draft: Draft, names: tuple[str, ...], change: Callable[[mpq], mpq]) -> Draft:
    """The draft with every number of these fields changed, but for zeros."""
    changed: dict[str, Any] = {
        name: tuple(q and change(q) for q in getattr(draft, name)) for name in names
    }
    return replace(draft, **changed)


def _sign(value: mpq) -> mpq:
    return mpq(1 if value > 0 else -1)


def _roundings(values: list[mpq | None]) -> Iterator[Callable[[mpq], mpq]]:
    """To powers of two, then scaled all or half of the way to 1.

    Smaller steps would leave the error just past the tolerance, where it is hardest to see.
    """

    def log2(value: mpq) -> int:
        return abs(value.numerator).bit_length() - value.denominator.bit_length()

    if any(values):
        yield lambda value: _sign(value) * power(2, log2(value))
        exponent = log2(min(abs(value) for value in values if value))
        for step in (exponent, int(exponent / 2)):
            yield power(2, -step).__mul__
