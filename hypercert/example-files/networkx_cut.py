"""NetworkX's minimum cut, as a solver for `hypercert fuzz --cut --max-edge-size 2`."""

import networkx

from hypercert import Directed


def solve(problem):
    """The value that NetworkX claims, and its two sides."""
    graph = networkx.DiGraph()
    graph.add_nodes_from(range(problem.n))
    for edge, weight in zip(problem.edges, problem.weights_array.tolist(), strict=True):
        tail, head = (edge.tail, edge.head) if isinstance(edge, Directed) else (edge, edge)
        for u, v in ((u, v) for u in tail for v in head if u != v):
            before = graph.get_edge_data(u, v, {"capacity": 0})["capacity"]
            graph.add_edge(u, v, capacity=before + weight)
    return networkx.minimum_cut(graph, 0, problem.n - 1)
