"""Problems and certificates to their JSON formats."""

import json

import numpy as np
from gmpy2 import mpz

from ..files import Json
from ..model import (
    Barrier,
    Certificate,
    Counted,
    Directed,
    FilePath,
    InputError,
    MalformedError,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Vector,
)
from .atomic import write_atomically

_BARE_BITS = 2000  # Longer integers go in strings, since many JSON readers refuse them.


def _vector(vector: Vector) -> Json:
    def written(value: int) -> int | str:
        return int(value) if value.bit_length() <= _BARE_BITS else mpz(value).digits()

    values = list(map(int if vector.bits <= _BARE_BITS else written, vector.numerators))
    if vector.denominator == 1:
        return values
    return {"over": written(vector.denominator), "values": values}


def _pin_vector(pins: PinVector) -> dict[str, Json]:
    edge, vertex = pins.edge.tolist(), pins.vertex.tolist()
    return {"edge": edge, "vertex": vertex, "value": _vector(pins.value)}


def _support_flow(flow: SupportFlow) -> dict[str, Json]:
    return {
        "potential": {
            "vertex": _vector(flow.potential_vertex),
            "plus": _vector(flow.potential_plus),
            "minus": _vector(flow.potential_minus),
        },
        "flow": {
            "mass": _vector(flow.mass),
            "plus": _pin_vector(flow.flow_plus),
            "minus": _pin_vector(flow.flow_minus),
        },
    }


def _vertices(problem: Problem) -> int | list[int | str]:
    if problem.names == range(problem.n):
        return problem.n
    names = [int(v) if isinstance(v, (int, np.integer)) else str(v) for v in problem.names]
    if len(set(names)) < problem.n:
        raise InputError("two vertex names would be written as the same text")
    return names


def _edge(edge: tuple[int, ...] | Directed | Counted, split: int) -> Json:
    if isinstance(edge, Counted):
        return {"pins": edge.pins, "split": split}
    return {"tail": edge.tail, "head": edge.head} if isinstance(edge, Directed) else edge


def _barrier(barrier: Barrier) -> dict[str, Json]:
    eta = {} if barrier.eta is None else {"eta": _pin_vector(barrier.eta)}
    return {"u": _vector(barrier.u)} | eta


def _certificate(certificate: Certificate) -> dict[str, Json]:
    body: dict[str, Json] = {"x": _vector(certificate.x), "eta": _pin_vector(certificate.eta)}
    if certificate.support is not None and certificate.budget is not None:
        flow = _support_flow(certificate.support)
        body["support"] = {"budget": _vector(certificate.budget)} | flow
    if (bars := certificate.bars) is not None:
        sides = {"below": _barrier(bars.below), "above": _barrier(bars.above)}
        body |= {"version": 2, "bars": sides | {"anchors": bars.anchors.tolist()}}
    return body


def _problem(problem: Problem) -> dict[str, Json]:
    """In the lowest version that is enough, so that the earliest release can read it."""
    graph, linear = problem.hypergraph, problem.cost == "linear"
    plain = not (graph.directed or graph.counted)
    body = {
        "version": 3 if linear or graph.counted else 2 if problem.general else 1,
        "vertices": _vertices(problem),
        "edges": graph.edges if plain else list(map(_edge, graph.edges, graph.edge_split.tolist())),
        "weights": _vector(problem.weights),
        "demand": _vector(problem.demand),
        "lambda": str(problem.lam) if problem.lam else 0,
    }
    if linear:
        body["cost"] = problem.cost
    if graph.counted:
        body["splits"] = list(map(_vector, graph.splits))
    if problem.mass.bits:
        body["mass"] = _vector(problem.mass)
    for key, bound in (("at_least", problem.at_least), ("at_most", problem.at_most)):
        if vertex := np.flatnonzero(bound.present).tolist():
            value = Vector(bound.value.numerators[vertex], bound.value.denominator)
            body[key] = {"vertex": vertex, "value": _vector(value)}
    return body


def dumps(item: Problem | Certificate | SupportCertificate) -> str:
    """The JSON text of a problem, a certificate or the answer to a support query.

    Args:
        item: what to write. No number is rounded.

    Returns:
        The text, in the earliest version of its format that can hold it.

    Raises:
        InputError: if two names of vertices would be written as the same text.

    Examples:
        >>> print(certify.dumps(certify.Problem([[0, 1]], [1, -1])))
        {"format": "hypercert-problem",
         "version": 1,
         "vertices": 2,
         "edges": [[0,1]],
         "weights": [1],
         "demand": [1,-1],
         "lambda": 0}
    """
    body: dict[str, Json]
    if isinstance(item, Problem):
        name, body = "problem", _problem(item)
    elif isinstance(item, Certificate):
        name, body = "certificate", _certificate(item)
    elif isinstance(item, SupportCertificate):
        name, body = "support", {"x": _vector(item.x)} | _support_flow(item.support)
    else:
        raise MalformedError(
            f"item: expected a Problem or a certificate, not {type(item).__name__}; "
            "to save an answer with its proof, pass proof=PATH to the function that gave it"
        )
    document = {"format": f"hypercert-{name}", "version": 1} | body
    lines = (f'"{key}": {json.dumps(v, separators=(",", ":"))}' for key, v in document.items())
    return "{" + ",\n ".join(lines) + "}"


def save(item: Problem | Certificate | SupportCertificate, path: FilePath) -> None:
    """Write a problem, a certificate or the answer to a support query, whole or not at all.

    Args:
        item: what to write, as ``dumps`` does.
        path: the file to write or replace.

    Raises:
        InputError: if the file cannot be written.

    Examples:
        >>> certify.save(certify.Problem([[0, 1]], [1, -1]), "pair.json")
    """
    write_atomically(path, dumps(item).encode(), in_a_stream=b"\n")
