"""From pins as a format gave them to a valid hypergraph, with a count of all that was dropped."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from certify import Hypergraph, MalformedError, Vector
from certify.internal import decimal

from .names import misleading_order


@dataclass
class Draft:
    """A hypergraph as written: it may have repeated pins, and empty or weightless edges."""

    names: Sequence[Hashable]
    starts: np.ndarray
    pins: np.ndarray
    weights: Vector | None = None
    place: Callable[[int], str] = "edge {}".format
    declared: bool = True  # whether the format gave the order of the vertices


class UnorderedHypergraph(Hypergraph):
    """One with ids such as 1, 5, 9 in no declared order: a bare column of values is ambiguous."""

    def __init__(self, graph: Hypergraph) -> None:
        vars(self).update(vars(graph))


def counted(count: int | np.integer, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def starts_of(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.concatenate(([0], np.cumsum(sizes, dtype=np.int64)))


def by_edge(edge: np.ndarray, pins: np.ndarray, edge_count: int) -> tuple[np.ndarray, np.ndarray]:
    """Starts and pins from (edge, pin) pairs in any order."""
    sizes = np.bincount(edge, minlength=edge_count)
    return starts_of(sizes), pins[np.argsort(edge, kind="stable")]


def _repeated(keys: np.ndarray) -> np.ndarray:
    """Whether each key came before. The keys are nearly sorted already."""
    again = np.zeros(len(keys), dtype=bool)
    ordered = np.sort(keys)
    if (same := ordered[1:] == ordered[:-1]).any():
        again[np.argsort(keys, kind="stable")[1:][same]] = True
    return again


def tidy(draft: Draft, note: Callable[[str], None]) -> tuple[Hypergraph, dict[str, int]]:
    """The hypergraph, and how many things of each kind were dropped. Each kind gets one note."""
    starts, pins, weights = draft.starts, draft.pins, draft.weights
    sizes = np.diff(starts)
    empty, weightless = sizes == 0, np.zeros(len(sizes), dtype=bool)
    if weights is not None:
        for e in np.flatnonzero(weights.numerators < 0):
            shown = decimal(weights[e], 17, up=True)
            raise MalformedError(f"{draft.place(int(e))}: the weight {shown} is negative")
        weightless = (weights.numerators == 0) & ~empty
    edge = np.repeat(np.arange(len(sizes)), sizes)
    again = _repeated(edge * len(draft.names) + pins)
    dropped = {}
    for noun, edges in (
        ("repeated pin", edge[again]),
        ("empty edge", np.flatnonzero(empty)),
        ("zero-weight edge", np.flatnonzero(weightless)),
    ):
        dropped[noun.replace(" ", "_").replace("-", "_") + "s"] = len(edges)
        if len(edges):
            note(f"dropped {counted(len(edges), noun)} (first: {draft.place(int(edges[0]))})")
    if any(dropped.values()):
        kept_edges, kept_pins = ~(empty | weightless), ~(again | weightless[edge])
        starts = starts_of(np.bincount(edge[kept_pins], minlength=len(sizes))[kept_edges])
        pins, weights = pins[kept_pins], None if weights is None else taken(weights, kept_edges)
    del edge, again
    graph = Hypergraph.from_arrays(draft.names, starts, pins, weights)
    if not draft.declared and misleading_order(graph.names):
        graph = UnorderedHypergraph(graph)
    return graph, dropped


def taken(vector: Vector, selection: np.ndarray) -> Vector:
    return Vector(vector.numerators[selection], vector.denominator)


def scattered(vector: Vector, places: Sequence[int] | np.ndarray, size: int) -> Vector:
    """The vector of that size that has the values at the places, and 0 elsewhere."""
    numerators = np.zeros(size, dtype=object)
    numerators[np.asarray(places, dtype=np.int64)] = vector.numerators
    return Vector(numerators, vector.denominator)
