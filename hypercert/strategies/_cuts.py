"""Drawing a least cut between two vertices, with the weights that floating point adds badly."""

from hypothesis import strategies as st

from certify import Hypergraph, exact
from certify.internal import Number

from .._core import Problem
from ._numbers import factors

# Sums of these tie, or nearly, in a way that depends on their order.
_AMOUNTS = st.sampled_from(
    [
        st.integers(1, 9).map(lambda k: k / 10),
        st.integers(1, 99).map(lambda k: k / 100),
        st.builds(lambda a, b: a / b, st.integers(1, 4), st.sampled_from([3, 7, 6, 9])),
        st.integers(1, 99).map(lambda k: (k * 0.6180339887498949) % 1),
    ]
)


def cuts(
    graphs: st.SearchStrategy[Hypergraph], weighted: bool, max_scale: Number, max_spread: Number
) -> st.SearchStrategy[Problem]:
    """The source is vertex 0, and the sink is the last."""
    scales, spread = factors(max_scale, dyadic=True), exact(max_spread, "max_spread")

    @st.composite
    def build(draw: st.DrawFn) -> Problem:
        graph = draw(graphs.filter(lambda graph: graph.n > 1))
        if weighted and graph.m:
            amounts, scale = draw(_AMOUNTS), draw(scales)
            drawn = [exact(draw(amounts)) for _ in range(graph.m)]
            if draw(st.booleans()):  # Each keeps the binary exponent of the weight that it had.
                least = min(graph.weights)
                steps = [int(weight / least).bit_length() - 1 for weight in graph.weights]
                drawn = [amount * 2**step for amount, step in zip(drawn, steps, strict=True)]
            floor = min(amount for amount in drawn if amount * spread >= max(drawn))
            graph = graph.with_weights([exact(scale) * max(amount, floor) for amount in drawn])
        ends = {0: 1, graph.n - 1: 0}
        return Problem(graph, fixed=ends, at_least=0, at_most=1, cost="linear")

    return build()
