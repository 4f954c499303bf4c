"""Drawing a hypergraph."""

from numbers import Integral
from typing import TypedDict

from hypothesis import strategies as st

from certify import Counted, Directed, Hypergraph, InputError
from certify.internal import Number

from ._numbers import SELDOM, amount_styles, factors
from ._splits import counting

_KINDS = st.sampled_from(
    ["any"] * 4 + ["dangling"] * 2 + ["nested", "parallel", "widest", "narrowest"]
)
_DIRECTIONS = st.sampled_from(["none", "from one", "from one", "to one", "split", "overlapping"])


class Shape(TypedDict, total=False):
    """The keywords of ``hypergraphs`` that ``problems`` passes on."""

    max_vertices: int
    min_edges: int
    max_edges: int
    min_edge_size: int
    max_edge_size: int | None
    connected: bool
    isolated: bool
    weighted: bool
    directed: bool
    counted: bool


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
    directed: bool = False,
    counted: bool = False,
) -> st.SearchStrategy[Hypergraph]:
    """Hypergraphs that shrink towards one unit edge of two pins.

    Args:
        max_vertices: the most vertices.
        min_edges: the fewest edges.
        max_edges: the most edges.
        min_edge_size: the fewest pins in an edge.
        max_edge_size: the most pins in an edge; by default, all the vertices.
        connected: only one component, and so no vertex in no edge.
        isolated: whether a vertex may lie in no edge.
        weighted: if false, every weight is 1.
        max_scale: all weights share a factor between 1/max_scale and max_scale.
        max_spread: the largest weight is at most this many times the smallest.
        dyadic: if false, numbers may be thirds or tenths, which no float holds exactly.
        directed: whether an edge may have a tail and a head, which may overlap.
        counted: whether an edge with no direction may have a splitting function: star, clique,
            capped, or any that is concave, symmetric or not.

    Returns:
        A strategy of ``Hypergraph`` objects.

    Raises:
        InputError: if the bounds leave nothing to draw.

    Examples:
        >>> from hypothesis import find
        >>> from hypercert.strategies import hypergraphs
        >>> find(hypergraphs(), lambda graph: graph.sizes.max() > 2).edges
        ((0, 1, 2),)
    """
    _require_count("min_edge_size", min_edge_size, 1)
    _require_count("max_vertices", max_vertices, max(2, min_edge_size))
    _require_count("min_edges", min_edges, int(connected or not isolated))
    _require_count("max_edges", max_edges, min_edges)
    max_edge_size = max_vertices if max_edge_size is None else max_edge_size
    _require_count("max_edge_size", max_edge_size, min_edge_size)
    scales, sizes = factors(max_scale, dyadic), amount_styles(max_spread, dyadic)
    usual_size = min(max(2, min_edge_size), max_edge_size)
    fewest = max(2, min_edge_size)
    part_counts = st.just(1) if connected else st.sampled_from([1, 1, 1, 2, 2, 3])

    @st.composite
    def build(draw: st.DrawFn) -> Hypergraph:
        # Each part has its own vertices and at least one edge, so each adds a component.
        parts = max(1, min(draw(part_counts), max_vertices // fewest, max_edges))
        spare = isolated and not connected and draw(SELDOM)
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
        edges = [[position[v] for v in edge] for edge in edges]
        return Hypergraph(len(kept), with_kinds(draw, edges, directed, counted, dyadic), weights)

    return build()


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


def with_kinds(
    draw: st.DrawFn, edges: list[list[int]], directed: bool, counted: bool, dyadic: bool
) -> list[list[int] | Directed | Counted]:
    """The edges, of which some may have a direction, and some of the others count their pins."""
    sided = [_directed(draw, edge) if directed else edge for edge in edges]
    return [counting(draw, e, dyadic) if counted and isinstance(e, list) else e for e in sided]


def _directed(draw: st.DrawFn, pins: list[int]) -> list[int] | Directed:
    """The edge with a tail and a head that hold all its pins between them, or as it is."""
    if len(pins) == 1 or (kind := draw(_DIRECTIONS)) == "none":
        return pins
    last = len(pins) - 1
    cut = {"from one": 1, "to one": last}.get(kind) or draw(st.integers(1, last))
    if kind == "overlapping":
        return Directed(pins[: cut + draw(st.booleans())], pins[cut - draw(st.booleans()) :])
    return Directed(pins[:cut], pins[cut:])
