"""Hypothesis strategies for the small inputs that break solvers.

They favour ties, nested and parallel edges, one-pin edges, dangling parts, several components,
vertices in no edge, and extreme scales and spreads. Vertices are named 0, 1, 2 and so on.
"""

from fractions import Fraction
from numbers import Integral
from typing import Any

from hypothesis import strategies as st

from certify import Hypergraph, InputError, exact
from certify.internal import Number

from ._core import Problem

__all__ = ["hypergraphs", "problems"]

_KINDS = st.sampled_from(
    ["any"] * 4 + ["dangling"] * 2 + ["nested", "parallel", "widest", "narrowest"]
)
_SELDOM = st.sampled_from([False] * 4 + [True])


def hypergraphs(
    *,
    max_vertices: int = 12,
    min_edges: int = 1,
    max_edges: int = 12,
    min_edge_size: int = 1,
    max_edge_size: int | None = None,
    connected: bool = False,
    isolated: bool = True,
    weighted: bool = True,
    max_scale: Number = 1e9,
    max_spread: Number = 1e3,
    dyadic: bool = True,
) -> st.SearchStrategy[Hypergraph]:
    """Hypergraphs that shrink towards one unit edge of two pins.

    Args:
        connected: only one component, and so no vertex in no edge.
        isolated: whether a vertex may lie in no edge.
        weighted: if false, every weight is 1.
        max_scale: all weights share a factor between 1/max_scale and max_scale.
        max_spread: the largest weight is at most this many times the smallest.
        dyadic: if false, numbers may be thirds or tenths, which no float holds exactly.

    Raises:
        InputError: if the bounds leave nothing to draw.
    """
    _require_count("min_edge_size", min_edge_size, 1)
    _require_count("max_vertices", max_vertices, max(2, min_edge_size))
    _require_count("min_edges", min_edges, int(connected or not isolated))
    _require_count("max_edges", max_edges, min_edges)
    max_edge_size = max_vertices if max_edge_size is None else max_edge_size
    _require_count("max_edge_size", max_edge_size, min_edge_size)
    scales, sizes = _scales(max_scale, dyadic), _sizes(max_spread, dyadic)
    usual_size = min(max(2, min_edge_size), max_edge_size)
    fewest = max(2, min_edge_size)
    part_counts = st.just(1) if connected else st.sampled_from([1, 1, 1, 2, 2, 3])

    @st.composite
    def build(draw: st.DrawFn) -> Hypergraph:
        # Each part has its own vertices and at least one edge, so each adds a component.
        parts = max(1, min(draw(part_counts), max_vertices // fewest, max_edges))
        spare = isolated and not connected and draw(_SELDOM)
        size = draw(st.integers(fewest, max(fewest, (max_vertices - spare) // parts)))
        widest = min(size, max_edge_size)
        pin_lists = st.lists(
            st.integers(0, size - 1), min_size=usual_size, max_size=widest, unique=True
        )
        amounts, scale = (draw(sizes), draw(scales)) if weighted else (st.just(1), 1)
        least = max(min_edges, parts if parts > 1 else 0)
        recipes = st.lists(
            st.tuples(_KINDS, pin_lists, amounts), min_size=least, max_size=max_edges
        )
        edges: list[list[int]] = []
        weights = []
        for kind, drawn, amount in draw(recipes):
            part = len(edges) % parts
            own, earlier = range(part, size * parts, parts), edges[part::parts]
            pins, used = [own[i] for i in drawn], {v for edge in earlier for v in edge}
            base = earlier[drawn[-1] % len(earlier)] if earlier else pins
            pins = _edge(kind, pins, base, [v for v in own if v not in used], widest)
            if kind == "narrowest" or len(pins) < min_edge_size:
                pins = list(dict.fromkeys([*pins, *own]))[:min_edge_size]
            if connected and used and used.isdisjoint(pins):
                pins = [base[-1], *pins[1:]]
            edges.append(pins)
            weights.append(scale * amount)
        kept = {v for edge in edges for v in edge}
        if not edges or (spare and len(kept) < max_vertices):
            kept.add(draw(st.sampled_from(sorted(set(range(max_vertices)) - kept))))
        position = {v: i for i, v in enumerate(sorted(kept))}
        return Hypergraph(len(kept), [[position[v] for v in edge] for edge in edges], weights)

    return build()


def problems(
    *,
    regularized: bool | None = None,
    zero_demand: bool = True,
    max_scale: Number = 1e9,
    max_spread: Number = 1e3,
    dyadic: bool = True,
    **shape: Any,
) -> st.SearchStrategy[Problem]:
    """Problems that have an optimum. Other keywords go to ``hypergraphs``.

    With the defaults, ``demand_array``, ``weights_array`` and ``lam_float`` are exact, and the
    optimum rounded to doubles passes rtol = 1e-6 with room to spare.

    Args:
        regularized: true for λ > 0 only, false for λ = 0 only.
        zero_demand: whether the demand may be zero, where only an ``atol`` lets any noise pass.
        max_scale: also bounds a factor common to the whole demand.
        max_spread: also bounds the ratio of the amounts that make up the demand, λ and 1/λ.

    Raises:
        InputError: if the bounds leave nothing to draw.
    """
    graphs = hypergraphs(max_scale=max_scale, max_spread=max_spread, dyadic=dyadic, **shape)
    scales, sizes = _scales(max_scale, dyadic), _sizes(max_spread, dyadic)
    lambdas = _scales(max_spread, dyadic)
    no_flow = shape.get("max_edge_size") == 1 and regularized is False
    if not zero_demand and (no_flow or shape.get("max_edges") == 0):
        raise InputError("with these bounds the demand can only be zero")

    @st.composite
    def build(draw: st.DrawFn) -> Problem:
        graph = draw(graphs)
        grounded = (
            draw(st.sampled_from([False, False, True])) if regularized is None else regularized
        )
        lam = draw(lambdas) if grounded else 0
        component = graph.components.tolist()
        sources = [
            v
            for v in range(graph.n)
            if (not graph.isolated[v] if grounded else component.count(component[v]) > 1)
        ]
        demand = [Fraction(0)] * graph.n
        if sources and not (zero_demand and draw(_SELDOM) and draw(_SELDOM)):
            scale, places = draw(scales), st.integers(0, len(sources) - 1)
            transfer = st.tuples(places, places, draw(sizes), st.booleans())
            for i, j, size, one_sided in draw(st.lists(transfer, min_size=1, max_size=graph.n)):
                u = sources[i]
                sinks = [v for v in sources if component[v] == component[u] and v != u]
                if grounded and (one_sided or not sinks):
                    demand[u] += scale * size * (-1) ** j
                else:
                    demand[u] += scale * size
                    demand[sinks[j % len(sinks)]] -= scale * size
        return Problem(graph, demand, lam=lam)

    return build() if zero_demand else build().filter(lambda problem: any(problem.demand))


def _require_count(name: str, value: int, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
        raise InputError(f"{name}: expected a whole number of at least {least}, not {value!r}")


def _edge(kind: str, pins: list[int], base: list[int], fresh: list[int], widest: int) -> list[int]:
    """An edge of some kind, from drawn pins, an earlier edge and the vertices in no edge yet."""
    if kind == "dangling" and fresh:
        return list(dict.fromkeys([base[pins[0] % len(base)], *fresh]))[: len(pins)]
    if kind == "nested" and len(base) > 2:
        return [v for v in base if v != base[pins[0] % len(base)]]
    if kind == "parallel":
        return base[::-1]
    if kind == "widest":
        return list(dict.fromkeys([*pins, *base, *fresh]))[:widest]
    return pins


def _ratio(value: Number, name: str) -> int:
    ratio = exact(value, name)
    if ratio < 1:
        raise InputError(f"{name}: must be at least 1")
    return int(ratio)


def _exponents(most: int, signed: bool) -> st.SearchStrategy[int]:
    # Hypothesis mixes constants of the loaded modules into draws past ±99, which would make a
    # seed's meaning depend on what has been imported.
    steps = min(most, 99)
    return st.integers(-steps * signed, steps).map(lambda i: int(i * most / max(steps, 1)))


def _scales(max_scale: Number, dyadic: bool) -> st.SearchStrategy[Fraction]:
    """Factors between 1/max_scale and max_scale: 1, anything, or an end of the range."""
    most = _ratio(max_scale, "max_scale").bit_length() - 1
    exponents = st.one_of(st.just(0), _exponents(most, True), st.sampled_from([-most, most]))
    powers = exponents.map(lambda exponent: Fraction(2) ** exponent)
    if dyadic or not most:
        return powers
    parts = st.sampled_from([Fraction(1), Fraction(2, 3), Fraction(7, 10)])
    return st.builds(lambda power, part: power * part if power > 1 else power / part, powers, parts)


def _sizes(
    max_spread: Number, dyadic: bool
) -> st.SearchStrategy[st.SearchStrategy[int | Fraction]]:
    """Ways to draw numbers from 1 to max_spread: all tied, small, anything, or the two ends."""
    spread = _ratio(max_spread, "max_spread")
    most = spread.bit_length() - 1
    odd = st.sampled_from([1, 3, 5, 7] + [Fraction(4, 3), Fraction(11, 10)] * (not dyadic))
    wide = st.builds(
        lambda k, e: k * 2**e if k * 2**e <= spread else 2**e, odd, _exponents(most, False)
    )
    small = st.integers(1, min(spread, 4))
    return st.sampled_from([st.just(1), small, wide, st.sampled_from([1, 2**most])])
