"""The support flow when all of it starts at one vertex: a tree of shortest paths."""

from heapq import heappop, heappush

import numpy as np

from certify import Hypergraph


def has_one_source(graph: Hypergraph, demand: np.ndarray) -> bool:
    """Whether no component has two vertices of positive demand."""
    components = graph.components[demand > 0]
    return len(np.unique(components)) == len(components)


def shortest_path_flow(
    graph: Hypergraph, budget: np.ndarray, demand: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Potentials, and each pin's flow from e⁺ and to e⁻. Dijkstra's search, an edge at a time."""
    by_vertex = np.argsort(graph.pins, kind="stable")
    first = np.searchsorted(graph.pins[by_vertex], np.arange(graph.n + 1)).tolist()
    incident, pin_edge, pins = by_vertex.tolist(), graph.pin_edge.tolist(), graph.pins.tolist()
    starts, length = graph.starts.tolist(), budget.tolist()
    distance, reached, entered = [0] * graph.n, [False] * graph.n, [False] * graph.m
    queue: list[tuple[int, int]] = []
    tree: list[tuple[int, int]] = []  # The pins by which an edge is entered and left.

    def reach(v: int, far: int) -> None:
        distance[v], reached[v] = far, True
        for pin in incident[first[v] : first[v + 1]]:
            if not entered[e := pin_edge[pin]]:
                entered[e] = True
                heappush(queue, (far + length[e], pin))

    for source in np.flatnonzero(demand > 0).tolist():
        reach(source, 0)
    while queue:
        far, entry = heappop(queue)
        for pin in range(starts[pin_edge[entry]], starts[pin_edge[entry] + 1]):
            if not reached[pins[pin]]:
                tree.append((entry, pin))
                reach(pins[pin], far)

    plus, minus = np.zeros((2, len(pins)), dtype=object)
    wanted = (-demand).tolist()
    for entry, pin in reversed(tree):
        if amount := wanted[pins[pin]]:
            plus[entry] += amount
            minus[pin] = amount
            wanted[pins[entry]] += amount
    return -np.array(distance, dtype=object), plus, minus
