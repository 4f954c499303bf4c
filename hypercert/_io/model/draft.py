"""From pins as a format gave them to a valid hypergraph, with a count of all that was dropped."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

import numpy as np
from gmpy2 import mpq

from certify import Hypergraph, MalformedError, Vector
from certify.internal import decimal

from .given import Note
from .names import counted, misleading_order
from .vectors import taken

COMPLEX_NOTE = (
    "it is a simplicial complex: only the faces that it lists are edges, where XGI would add "
    "all their smaller faces"
)
VERTEX_WEIGHTS_NOTE = "its vertex weights play no part in this problem, and were ignored"
TAIL, HEAD, BOTH = 1, 2, 3  # The sides of its edge that a pin is on, as bits.


@dataclass
class Draft:
    """A hypergraph as written: it may have repeated pins, and empty or weightless edges."""

    names: Sequence[Hashable]
    starts: np.ndarray
    pins: np.ndarray
    weights: Vector | None = None
    place: Callable[[int], str] = "edge {}".format
    declared: bool = True  # whether the format gave the order of the vertices
    sides: np.ndarray | None = None  # by pin, if the data states a direction
    layout: str = ""  # how it was read, where the name of the format does not say
    ids: Sequence[Hashable] | None = None  # of the edges, for weights that are given by name
    terminals: tuple[tuple[Hashable, ...], tuple[Hashable, ...]] = ((), ())  # sources, and sinks
    infinity: mpq | None = None  # the weight that stands for an infinite capacity
    splits: dict[int, Vector] = field(default_factory=dict)  # of the counted edges
    may_echo: bool = False  # whether an edge that is listed from both its ends may be one edge
    echoes: np.ndarray | None = None  # the edges that only list another one again

    @property
    def pin_edge(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))


class UnorderedHypergraph(Hypergraph):
    """One with ids such as 1, 5, 9 in no declared order: a bare column of values is ambiguous."""

    def __init__(self, graph: Hypergraph) -> None:
        vars(self).update(vars(graph))


def starts_of(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.concatenate(([0], np.cumsum(sizes, dtype=np.int64)))


def by_edge(edge: np.ndarray, edge_count: int) -> tuple[np.ndarray, np.ndarray]:
    """From the edge of each pin: the starts, and the order that puts the pins edge by edge."""
    return starts_of(np.bincount(edge, minlength=edge_count)), np.argsort(edge, kind="stable")


def repeated(keys: np.ndarray) -> np.ndarray:
    """Whether each key came before. The keys are nearly sorted already."""
    again = np.zeros(len(keys), dtype=bool)
    ordered = np.sort(keys)
    if (same := ordered[1:] == ordered[:-1]).any():
        again[np.argsort(keys, kind="stable")[1:][same]] = True
    return again


def first_pin_as_tail(starts: np.ndarray) -> np.ndarray:
    """The sides of edges that run from their first pin to the others."""
    sides = np.full(starts[-1], HEAD, np.uint8)
    sides[starts[:-1][np.diff(starts) > 0]] = TAIL
    return sides


def _pairs(draft: Draft) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The edges of two distinct pins, and their ends."""
    edges = np.flatnonzero(np.diff(draft.starts) == 2)
    u, v = draft.pins[draft.starts[edges]], draft.pins[draft.starts[edges] + 1]
    return edges[u != v], u[u != v], v[u != v]


def echoes(draft: Draft) -> np.ndarray:
    """The edges v u that have an edge u v of the same weight, where u comes before v."""
    edges, u, v = _pairs(draft)
    weights = np.ones(len(edges), int) if draft.weights is None else draft.weights.numerators[edges]
    keys = list(
        zip(np.minimum(u, v).tolist(), np.maximum(u, v).tolist(), weights.tolist(), strict=True)
    )
    forward, found = Counter(compress(keys, u < v)), []
    for e, key in compress(zip(edges.tolist(), keys, strict=True), u > v):
        forward[key] -= 1
        found += [e] * (forward[key] >= 0)
    return np.array(found, np.int64)


def all_echoes(draft: Draft) -> np.ndarray | None:
    """The same, if this is a graph with every edge listed both ways."""
    edges, u, v = _pairs(draft)
    if np.diff(draft.starts).max(initial=0) != 2 or u.sum() != v.sum() or not len(edges):
        return None
    return found if 2 * len(found := echoes(draft)) == len(edges) else None


def require_one_weight(draft: Draft) -> None:
    """Refuse two edges u v and v u that are left once the echoes are gone."""
    edges, u, v = _pairs(draft)
    left, n = ~np.isin(edges, () if draft.echoes is None else draft.echoes), len(draft.names)
    for e in edges[left & np.isin(u * n + v, (v * n + u)[left]) & (u > v)] if draft.weights else ():
        raise MalformedError(f"{draft.place(int(e))}: this edge has another weight the other way")


def require_whole_directions(
    edge: np.ndarray, sides: np.ndarray, unstated: np.ndarray, place: Callable[[int], str]
) -> None:
    """In an edge that has a tail or a head, a pin with no direction could be on either."""
    directed = np.bincount(edge, sides != BOTH) > 0
    for i in np.flatnonzero(unstated & directed[edge]):
        raise MalformedError(
            f"{place(int(i))}: this pin has no direction, though others of its edge have; "
            "--undirected drops them all"
        )


def merged_sides(keys: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """A pin that is listed in the tail and again in the head is on both sides."""
    distinct, position = np.unique(keys, return_inverse=True)
    merged = np.zeros(len(distinct), np.uint8)
    np.bitwise_or.at(merged, position, sides)
    return merged[position]


def build(draft: Draft) -> Hypergraph:
    """The hypergraph of a draft that needs no tidying."""
    parts = draft.names, draft.starts, draft.pins, draft.weights
    kinds: dict[str, Any] = {}
    if draft.sides is not None:
        kinds |= {"in_tail": (draft.sides & TAIL) > 0, "in_head": (draft.sides & HEAD) > 0}
    if draft.splits:
        texts = {e: (g.denominator, *g.numerators) for e, g in draft.splits.items()}
        distinct = {text: draft.splits[e] for e, text in texts.items()}
        number = {text: i for i, text in enumerate(distinct)}
        edge_split = np.full(len(draft.starts) - 1, -1)
        edge_split[list(texts)] = [number[text] for text in texts.values()]
        kinds |= {"splits": list(distinct.values()), "edge_split": edge_split}
    return Hypergraph.from_arrays(*parts, **kinds)


def _weightless(draft: Draft) -> np.ndarray:
    if draft.weights is None:
        return np.zeros(len(draft.starts) - 1, dtype=bool)
    for e in np.flatnonzero(draft.weights.numerators < 0):
        shown = decimal(draft.weights[e], 17, up=True)
        raise MalformedError(f"{draft.place(int(e))}: the weight {shown} is negative")
    return draft.weights.numerators == 0


def tidy(draft: Draft, note: Note) -> tuple[Hypergraph, dict[str, int]]:
    """The hypergraph, and how many things of each kind were dropped. Each kind gets one note."""
    edge, sides, m = draft.pin_edge, draft.sides, len(draft.starts) - 1
    empty = np.diff(draft.starts) == 0
    unwanted = {"empty edge": empty, "zero-weight edge": _weightless(draft) & ~empty}
    keys = edge * len(draft.names) + draft.pins
    again = needless = repeated(keys)
    if sides is not None:
        needless, sides = repeated(keys * 4 + sides), merged_sides(keys, sides)
        tails, heads = (np.bincount(edge, sides & side, m) for side in (TAIL, HEAD))
        unwanted["one-sided edge"] = (tails * heads == 0) & ~(empty | unwanted["zero-weight edge"])
    dropped = {}
    faults = {noun: np.flatnonzero(edges) for noun, edges in unwanted.items()}
    for noun, edges in ({"repeated pin": edge[needless]} | faults).items():
        dropped[noun.replace(" ", "_").replace("-", "_") + "s"] = len(edges)
        if len(edges):
            why = ", with no tail or no head" if noun == "one-sided edge" else ""
            note(f"dropped {counted(len(edges), noun)}{why} (first: {draft.place(int(edges[0]))})")
    if again.any() or any(dropped.values()) or draft.echoes is not None:
        kept_edges = ~np.logical_or.reduce(list(unwanted.values()))
        if draft.echoes is not None:
            kept_edges[draft.echoes] = False
        kept = ~again & kept_edges[edge]
        draft = replace(
            draft,
            starts=starts_of(np.bincount(edge[kept], minlength=m)[kept_edges]),
            pins=draft.pins[kept],
            weights=None if draft.weights is None else taken(draft.weights, kept_edges),
            sides=None if sides is None else sides[kept],
        )
    del edge, keys, again, needless
    graph = build(draft)
    if not draft.declared and misleading_order(graph.names):
        graph = UnorderedHypergraph(graph)
    return graph, dropped
