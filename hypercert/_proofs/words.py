"""The parts of a question, in words."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, Problem, Vector
from certify.internal import Mask, in_words

from .._io import counted
from .._show import printable

_LISTED, _LONGEST_NAME, _SPLITS_SHOWN = 8, 40, 3

Spoken = Callable[[Hashable], str]


def short_text(name: Hashable) -> str:
    return printable(str(name), _LONGEST_NAME)


def first_of(texts: Sequence[str], count: int) -> str:
    """The first few of so many."""
    more = count - min(len(texts), _LISTED)
    return ", ".join(texts[:_LISTED]) + f" and {more:,} more" * (more > 0)


def vertices_words(graph: Hypergraph, vertices: Sequence[int], spoken: Spoken = short_text) -> str:
    if len(vertices) == graph.n > _LISTED:
        return "every vertex"
    return first_of([spoken(graph.names[v]) for v in vertices[:_LISTED]], len(vertices))


def vector_words(
    graph: Hypergraph, values: Vector, spoken: Spoken = short_text, among: Mask | None = None
) -> str:
    """The values at some vertices; by default, wherever they are not 0."""
    given = np.flatnonzero(values.numerators if among is None else among).tolist()
    if not given:
        return "0 everywhere"
    if len(set(values.numerators[given])) == 1:
        return f"{in_words(values[given[0]])} at {vertices_words(graph, given, spoken)}"
    first = [f"{in_words(values[v])} at {spoken(graph.names[v])}" for v in given[:_LISTED]]
    return first_of(first, len(given))


def tolerance_words(rtol: mpq, atol: mpq) -> str:
    given = [
        f"{name} {in_words(value)}" for name, value in (("rtol", rtol), ("atol", atol)) if value
    ]
    return f"solved to {' and '.join(given)}" if given else "solved exactly"


def problem_words(problem: Problem) -> str:
    """All of a problem but its hypergraph."""
    graph, fixed = problem.hypergraph, problem.fixed
    terms = [f"the {problem.cost} cost", f"the demand {vector_words(graph, problem.demand)}"]
    if problem.lam:
        terms.append(f"lambda {in_words(problem.lam)}")
    if problem.mass.bits:
        terms.append(f"the mass {vector_words(graph, problem.mass)}")
    for words, bound, among in (
        ("x fixed to", problem.at_least, fixed),
        ("x at least", problem.at_least, problem.at_least.present & ~fixed),
        ("x at most", problem.at_most, problem.at_most.present & ~fixed),
    ):
        if among.any():
            terms.append(f"{words} {vector_words(graph, bound.value, among=among)}")
    return "; ".join(terms)


def split_words(graph: Hypergraph) -> str:
    """What a cut of each edge costs, where some edges count their pins."""
    kinds = set(zip(graph.sizes.tolist(), graph.edge_split.tolist(), strict=True))
    splits = sorted(list(graph.splits[i]) if i >= 0 else [mpq(1)] * (k - 1) for k, i in kinds)
    cap = max(max(g, default=0) for g in splits)
    named: dict[str, Callable[[int, int], mpq]] = {
        "star": lambda t, k: mpq(min(t, k - t)),
        "clique": lambda t, k: mpq(t * (k - t), k - 1),
        f"min(t, k - t, {in_words(cap)})": lambda t, k: mpq(min(t, k - t, cap)),
    }
    for name, function in named.items():
        if all(value == function(t, len(g) + 1) for g in splits for t, value in enumerate(g, 1)):
            return f"the edges count their pins, by the splitting function {name}"
    shown = [
        f"({first_of([*map(in_words, g[:_LISTED])], len(g))})" for g in graph.splits[:_SPLITS_SHOWN]
    ]
    functions = counted(len(graph.splits), "splitting function")
    return f"edges count their pins, by {functions}: {first_of(shown, len(graph.splits))}"
