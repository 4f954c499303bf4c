"""``cluster`` and ``responses`` on structured hypergraphs: their work must follow their answer.

A case is a problem, of which only the hypergraph counts, and the application's keywords.
"""

import numpy as np

import certify
import hypercert
from benchmarks import hard_cases

from ..apps.peers import watched
from .structured_problems import structured_problem

_TOO_SLOW = 20  # Times the pins that the answer needs.
_WIDEST = 10**6  # Weights that are further apart are the solver's trial, and are made equal.


def cases(seeds, pins=None):
    """By turns: a cluster on a strip, one by size, one by volume, and some pairs."""
    for seed in seeds:
        rng, kind = np.random.default_rng(seed), seed % 4
        name, problem = structured_problem(seed, False, pins)
        graph, name = problem.hypergraph, name.split()[0].rstrip(",")
        if kind == 0:
            name, graph = "strip", hard_cases.obstacle_strip(len(graph.pins)).hypergraph
        elif max(graph.weights) > _WIDEST * min(graph.weights):
            graph = graph.with_weights([1] * graph.m)
        joined = np.flatnonzero(graph.sizes > 1)
        ends = graph.starts[rng.choice(joined, 10)][:, None] + [0, 1]
        pairs, share = graph.pins[ends].tolist(), 10 ** rng.uniform(-2.5, -0.7)
        if kind == 3:
            mode = {"pairs": pairs}
        elif kind == 2:
            degrees = graph.degrees.floats()
            volume = share * degrees.sum() + degrees[pairs[0]].sum()
            mode = {"seeds": pairs[0], "volume": float(volume)}
        else:
            mode = {"seeds": pairs[0][:1], "size": 1 + int(share * graph.n)}
        yield f"{seed} ({name})", certify.Problem(graph, [0] * graph.n), mode


def outcome(problem, mode):
    """ "certified", or what is wrong."""
    application = _responses if "pairs" in mode else _cluster
    try:
        with watched() as posed:
            status, needed = application(problem.hypergraph, mode)
    except Exception as error:
        return repr(error)
    if sum(len(each.hypergraph.pins) for each in posed) > _TOO_SLOW * needed:
        return f"solved over {_TOO_SLOW} times the pins that it needs"
    return status


def _cluster(graph, mode):
    """The status on the whole hypergraph, and the pins of the edges that the cluster touches."""
    found = hypercert.cluster(graph, **mode)
    risen = np.isin(graph.pins, [*found.names, *mode["seeds"]])
    touched = np.logical_or.reduceat(risen, graph.starts[:-1])
    whole = certify.check(found.problem, found.certificate, "1e-18")
    return whole.status if found else found.status, graph.sizes[touched].sum()


def _responses(graph, mode):
    """The worst status, and the pins of each pair's component."""
    found = hypercert.responses(graph, **mode, jobs=1)
    pins = np.bincount(graph.components[graph.pins], minlength=graph.n)
    needed = sum(pins[graph.components[u]] for u, _ in mode["pairs"])
    return next((each.status for each in found if not each), "certified"), needed
