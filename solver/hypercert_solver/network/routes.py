"""Which pins and bounds can carry current, and whether the demand can be met at all.

Current crosses an edge only from tail to head, enters a vertex through its lower bound, and leaves
through its upper one. So some *routes* may carry nothing in any flow that meets the demand. An
interior-point method needs a flow that is positive on every arc, so those are left out of the
network. That cuts it into *parts*, whose levels are put in order once each has been solved.
"""

from dataclasses import dataclass

import numpy as np
from gmpy2 import mpq

from certify import Problem

from ..graphs import Digraph, Flow
from ..numbers import narrowed
from .bounds import Bounds


class UnboundedError(Exception):
    """These vertices can rise, or fall, for ever. The checker has yet to confirm it."""

    def __init__(self, vertices: np.ndarray) -> None:
        super().__init__(vertices)
        self.vertices = vertices


@dataclass(frozen=True, eq=False)
class Routes:
    """The masks say what can carry current: by pin, and by vertex."""

    tail: np.ndarray
    head: np.ndarray
    least: np.ndarray
    most: np.ndarray
    part: np.ndarray | None  # of each vertex, the ground, then each edge; None if all can carry


def find_routes(problem: Problem, demand: np.ndarray) -> Routes:
    """``demand`` is that of the vertices and then the ground, which stands for the fixed vertices.

    Raises:
        UnboundedError: if no flow meets the demand.
    """
    graph, n, free = problem.hypergraph, problem.n, ~problem.fixed
    least, most = problem.at_least.present & free, problem.at_most.present & free
    if not (graph.directed or (least != most).any()) or (problem.massive | ~free).all():
        return Routes(graph.in_tail, graph.in_head, least, most, None)
    node = np.where(free, np.arange(n), n)
    pin, edge = node[graph.pins], n + 1 + graph.pin_edge
    fed, drained = (np.flatnonzero(bound | problem.massive & free) for bound in (least, most))
    tail = (pin[graph.in_tail], edge[graph.in_head], np.full(len(fed), n), drained)
    head = (edge[graph.in_tail], pin[graph.in_head], fed, np.full(len(drained), n))
    part = _parts(Digraph(n + 1 + graph.m, np.concatenate(tail), np.concatenate(head)), demand)
    part[:n] = part[node]
    inside, grounded = part[pin] == part[edge], part[:n] == part[n]
    usable = (graph.in_tail & inside, graph.in_head & inside, least & grounded, most & grounded)
    return Routes(*usable, part)


def _parts(routes: Digraph, demand: np.ndarray) -> np.ndarray:
    """The strong components of a feasible flow's residual graph: no flow crosses between them."""
    strong = routes.strong_components()
    count, between = int(strong.max()) + 1, strong[routes.tail] != strong[routes.head]
    pairs = np.sort(strong[routes.tail[between]] * count + strong[routes.head[between]])
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # Far quicker than np.unique.
    acyclic, supply = Digraph(count, pairs // count, pairs % count), np.zeros(count, demand.dtype)
    np.add.at(supply, strong[: len(demand)], demand)
    if not supply.any():
        return strong
    carries, above = _most_flow(acyclic, supply)
    if above.any():
        runaway = _runaway(acyclic, supply, above, strong[len(demand) - 1])
        raise UnboundedError(np.flatnonzero(runaway[strong[: len(demand) - 1]]))
    return acyclic.with_reversed(np.flatnonzero(carries)).strong_components()[strong]


def _most_flow(acyclic: Digraph, supply: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A maximum flow with no capacities, and the nodes that its unsent supply can reach."""
    (supply,) = narrowed(supply)
    plenty = int(abs(supply).sum())  # Without a cycle, no arc can carry so much.
    flow = Flow(plenty, supply.dtype)
    flow.add(acyclic.tail, acyclic.head, np.full(len(acyclic.tail), plenty, supply.dtype), False)
    _, reached = flow.route(flow.whole(acyclic.nodes), supply, lambda: None)
    return flow.carried(), reached


def _runaway(graph: Digraph, supply: np.ndarray, above: np.ndarray, ground: int) -> np.ndarray:
    """A connected set without the ground: with a surplus and no way out, or the reverse.

    The nodes above have a surplus and no way out, and the others are as much in want.
    """
    piece = graph.forest(np.flatnonzero(above[graph.tail] == above[graph.head])).trees()
    gain = np.zeros(piece.max() + 1, dtype=object)
    np.add.at(gain, piece, np.where(above, supply, -supply).astype(object))
    gain[piece[ground]] = 0
    candidates = np.flatnonzero(gain > 0)
    return piece == candidates[np.argmin(np.bincount(piece)[candidates])]


def order_parts(
    problem: Problem, bounds: Bounds, routes: Routes, x: np.ndarray, unit: mpq
) -> np.ndarray:
    """x with each part shifted, so that no route that was left out would carry current.

    The parts that the ground feeds are put as low as they can be, and then the others as high.
    """
    if routes.part is None:
        return x
    part, ground = routes.part, int(routes.part[problem.n])
    source, target, need = _left_out(problem, bounds, routes, part, x, int(bounds.unit / unit))
    order = np.argsort(source, kind="stable")
    rows = list(zip(*(column[order].tolist() for column in (source, target, need)), strict=True))
    shift = {ground: 0}
    for lower, upper, rise in rows:
        if lower in shift:
            lowest = shift[lower] + rise
            shift[upper] = max(shift.get(upper, lowest), lowest)
    fed = set(shift)
    for lower, upper, rise in reversed(rows):
        if lower not in fed:
            highest = shift.get(upper, 0) - rise
            shift[lower] = min(shift.get(lower, highest), highest)
    by_part = np.zeros(part.max() + 1, dtype=object)
    by_part[list(shift)] = np.fromiter(shift.values(), object)
    return x + by_part[part[: problem.n]]


def _left_out(
    problem: Problem, bounds: Bounds, routes: Routes, part: np.ndarray, x: np.ndarray, factor: int
) -> list[np.ndarray]:
    """For each route left out: the part that it leaves, the one it enters, and its drop under x."""
    graph, n = problem.hypergraph, problem.n
    pin, edge, of_edge, at_pins = graph.pins, graph.pin_edge, part[n + 1 :], x[graph.pins]
    top, bottom = np.zeros((2, graph.m), dtype=object)
    for end, side, outermost in ((top, routes.tail, np.maximum), (bottom, routes.head, np.minimum)):
        end[edge[side]] = at_pins[side]
        outermost.at(end, edge[side], at_pins[side])
    tail, head = graph.in_tail & ~routes.tail, graph.in_head & ~routes.head
    apart = part[:n] != part[n]
    least, most = np.flatnonzero(bounds.has_least & apart), np.flatnonzero(bounds.has_most & apart)
    kinds = (
        (part[pin[tail]], of_edge[edge[tail]], at_pins[tail] - top[edge[tail]]),
        (of_edge[edge[head]], part[pin[head]], bottom[edge[head]] - at_pins[head]),
        (np.full(len(least), part[n]), part[least], bounds.least[least] * factor - x[least]),
        (part[most], np.full(len(most), part[n]), x[most] - bounds.most[most] * factor),
    )
    return [np.concatenate(column) for column in zip(*kinds, strict=True)]
