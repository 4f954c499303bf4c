"""Drawing a least cut between two vertices, with the weights that floating point adds badly."""

from random import Random

from gmpy2 import mpq
from hypothesis import strategies as st

from certify import Hypergraph, InputError, exact
from certify.internal import Number

from .._core import Problem
from ._hypergraphs import Shape, hypergraphs, with_kinds
from ._numbers import SELDOM, factors

_MOST_EDGES = 48
_DIGIT = st.integers(0, 99)


def cuts(shape: Shape, max_scale: Number, max_spread: Number) -> st.SearchStrategy[Problem]:
    """The source is vertex 0, and the sink is the last."""
    limits: Shape = {"max_edges": _MOST_EDGES, **shape, "weighted": False}
    awkward = hypergraphs(**limits).filter(lambda graph: graph.n > 1)
    scales, spread = factors(max_scale, dyadic=True), exact(max_spread, "max_spread")
    can_join = limits["max_edges"] > 0 and limits.get("max_edge_size") != 1
    if spread < 1:
        raise InputError("max_spread: must be at least 1")

    @st.composite
    def build(draw: st.DrawFn) -> Problem:
        # Hypothesis would repeat a few pins and round amounts, whose sums have no rounding error.
        random = Random(str(draw(st.tuples(_DIGIT, _DIGIT, _DIGIT))))
        graph = _network(draw, random, limits) if can_join and not draw(SELDOM) else draw(awkward)
        if shape.get("weighted", True) and graph.m:
            weights, scale = _floats(random, graph.m, spread), exact(draw(scales))
            graph = graph.with_weights([scale * weight for weight in weights])
        return Problem(graph, fixed={0: 1, graph.n - 1: 0}, at_least=0, at_most=1, cost="linear")

    return build()


def _network(draw: st.DrawFn, random: Random, limits: Shape) -> Hypergraph:
    """A dense one, as in a segmentation: many routes share each edge of its least cut."""
    most = limits["max_edges"]
    m = random.randint(max(limits.get("min_edges", 1), (most + 1) // 2), most)
    smallest, largest = max(2, limits.get("min_edge_size", 1)), limits.get("max_vertices", 12)
    n = max(smallest, min(m + 1, random.randint(largest * 2 // 3, largest)))
    widest = min(n, limits.get("max_edge_size") or smallest + 2)
    pairs = [[random.choice([0, random.randrange(v)]), v] for v in range(1, n)]
    while len(pairs) < m:
        u, v = random.sample(range(n), 2)
        pairs.append([u, n - 1] if u != n - 1 and random.random() < 1 / 4 else [u, v])
    edges = []
    for pair in pairs[:m]:
        others = [v for v in range(n) if v not in pair]
        size = n if m < n - 1 else random.randint(smallest, widest)
        edges.append(pair + random.sample(others, size - 2))
    kinds = limits.get("directed", False), limits.get("counted", False)
    return Hypergraph(n, with_kinds(draw, edges, *kinds, dyadic=True))


def _floats(random: Random, count: int, spread: mpq) -> list[mpq]:
    amount = random.choice(
        [
            lambda: random.randint(1, 9) / 10,
            lambda: random.randint(1, 99) / 100,
            lambda: random.randint(1, 4) / random.choice([3, 6, 7, 9]),
            lambda: 1 - random.random(),
        ]
    )
    widest = int(spread).bit_length() - 1
    doublings = random.choice([0, min(widest, 4), min(widest, 8), widest])
    drawn = [exact(amount()) * 2 ** random.randint(0, doublings) for _ in range(count)]
    floor = min(weight for weight in drawn if weight * spread >= max(drawn))
    return [max(weight, floor) for weight in drawn]
