"""Problems and certificates from their JSON formats (docs/certificates.md)."""

import os
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ..model import (
    Barrier,
    Bound,
    Certificate,
    Directed,
    FilePath,
    Hypergraph,
    InputError,
    MalformedError,
    Number,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Vector,
    VertexProof,
    as_cost,
    as_list,
    brief,
    edge_arrays,
    require_length,
    require_within,
)
from .strict_json import Json, JsonObject, fields, parse_json

T = TypeVar("T")

_NEW_IN_VERSION = {2: "mass at_least at_most", 3: "cost splits"}  # of a problem


class ProblemParts(NamedTuple):
    """What a problem file holds, before asking whether it has an optimum."""

    graph: Hypergraph
    demand: Vector
    lam: Number
    mass: Vector | None
    at_least: Bound | None
    at_most: Bound | None
    cost: str


def _document(
    data: str | bytes,
    name: str,
    required: str,
    optional: str = "",
    versions: tuple[int, ...] = (1,),
) -> JsonObject:
    top = parse_json(data)
    if isinstance(top, dict):
        if top.get("format") != name:
            raise MalformedError(f"format: expected {name!r}, not {brief(top.get('format'))}")
        version = top.get("version")
        if type(version) is not int or version not in versions:
            known = " and ".join(map(str, versions)).replace(
                " and ", ", ", max(len(versions) - 2, 0)
            )
            raise MalformedError(f"version: this release reads {known}, not {brief(version)}")
    return fields(top, "top level", f"format version {required}", f"{optional} meta")


def _vector(value: Json, place: str) -> Vector:
    if not isinstance(value, dict):
        return Vector(value, place=place)
    scaled = fields(value, place, "over values")
    return Vector(scaled["values"], scaled["over"], place=place)


def _pin_vector(value: Json, place: str) -> PinVector:
    pins = fields(value, place, "edge vertex value")
    values = _vector(pins["value"], f"{place}.value")
    return PinVector(pins["edge"], pins["vertex"], values, place=place)


def _support_flow(block: JsonObject, prefix: str) -> SupportFlow:
    potential = fields(block["potential"], f"{prefix}potential", "vertex plus minus")
    flow = fields(block["flow"], f"{prefix}flow", "mass plus minus")
    return SupportFlow(
        _vector(potential["vertex"], f"{prefix}potential.vertex"),
        _vector(potential["plus"], f"{prefix}potential.plus"),
        _vector(potential["minus"], f"{prefix}potential.minus"),
        _vector(flow["mass"], f"{prefix}flow.mass"),
        _pin_vector(flow["plus"], f"{prefix}flow.plus"),
        _pin_vector(flow["minus"], f"{prefix}flow.minus"),
    )


def _edge(edge: JsonObject, e: int, version: int) -> tuple[Json, int]:
    """An edge without its split, and the place of that in ``splits``, or −1."""
    counted, place = "pins" in edge or "split" in edge, f"edges[{e}]"
    kind, needed = ("counted", 3) if counted else ("directed", 2)
    if version < needed:
        raise MalformedError(f'{place}: expected a list; a {kind} edge needs "version": {needed}')
    if counted:
        parts = fields(edge, place, "pins split")
        if type(parts["split"]) is not int or parts["split"] < 0:
            raise MalformedError(f"{place}.split: {brief(parts['split'])} is not a position")
        return as_list(parts["pins"], f"{place}.pins"), parts["split"]
    sides = fields(edge, place, "tail head")
    return Directed(*(as_list(sides[side], f"{place}.{side}") for side in ("tail", "head"))), -1


def _hypergraph(top: JsonObject) -> Hypergraph:
    edges = as_list(top["edges"], "edges")
    edge_split = [-1] * len(edges)
    for e, edge in enumerate(edges):
        if isinstance(edge, JsonObject):
            edges[e], edge_split[e] = _edge(edge, e, top["version"])
    vertices = top["vertices"]
    if not (isinstance(vertices, list) or (type(vertices) is int and vertices >= 0)):
        raise MalformedError(f"vertices: expected a count or a list, not {brief(vertices)}")
    for v, name in enumerate(vertices if isinstance(vertices, list) else ()):
        if type(name) not in (str, int):
            raise MalformedError(f"vertices[{v}]: a name is a string or an integer")
    weights = _vector(top["weights"], "weights") if "weights" in top else None
    listed = as_list(top.get("splits", []), "splits")
    given = edge_arrays(edges)
    return Hypergraph.from_arrays(
        vertices,
        given.starts,
        given.pins,
        weights,
        in_tail=given.in_tail,
        in_head=given.in_head,
        splits=[_vector(g, f"splits[{i}]") for i, g in enumerate(listed)],
        edge_split=edge_split,
    )


def _bound(top: JsonObject, key: str, n: int) -> Bound | None:
    if key not in top:
        return None
    bound = fields(top[key], key, "vertex value")
    return Bound.at(n, bound["vertex"], _vector(bound["value"], f"{key}.value"), place=key)


def _barrier(value: Json, place: str) -> Barrier:
    parts = fields(value, place, "u", "eta")
    eta = _pin_vector(parts["eta"], f"{place}.eta") if "eta" in parts else None
    return Barrier(_vector(parts["u"], f"{place}.u"), eta)


def _bars(top: JsonObject) -> VertexProof | None:
    if "bars" not in top:
        return None
    _require_version(top, 2, "bars")
    bars = fields(top["bars"], "bars", "below above", "anchors")
    below, above = (_barrier(bars[side], f"bars.{side}") for side in ("below", "above"))
    return VertexProof(below, above, bars.get("anchors", []))


def _require_version(top: JsonObject, version: int, keys: str) -> None:
    for key in keys.split():
        if key in top and top["version"] < version:
            raise MalformedError(f'{key}: this key needs "version": {version}')


def parse_problem_parts(data: str | bytes) -> ProblemParts:
    optional = " ".join(["weights lambda", *_NEW_IN_VERSION.values()])
    top = _document(data, "hypercert-problem", "vertices edges demand", optional, (1, 2, 3))
    for version, keys in _NEW_IN_VERSION.items():
        _require_version(top, version, keys)
    graph, demand = _hypergraph(top), _vector(top["demand"], "demand")
    require_length(demand, graph.n, "demand", "vertices")  # Before a claimed count costs memory.
    mass = _vector(top["mass"], "mass") if "mass" in top else None
    at_least, at_most = _bound(top, "at_least", graph.n), _bound(top, "at_most", graph.n)
    cost = as_cost(top.get("cost", "quadratic"))
    return ProblemParts(graph, demand, top.get("lambda", 0), mass, at_least, at_most, cost)


def parse_problem(data: str | bytes) -> Problem:
    """A problem from the text of a ``hypercert-problem`` file, of any version.

    Args:
        data: the JSON text, or its bytes.

    Returns:
        The problem.

    Raises:
        InputError: if the text is malformed or past a limit, or the demand is not balanced.

    Examples:
        >>> certify.parse_problem(certify.dumps(certify.Problem([[0, 1]], [1, -1])))
        <Problem of 2 vertices, 1 edges, lambda 0>
    """
    graph, demand, lam, mass, at_least, at_most, cost = parse_problem_parts(data)
    return Problem(graph, demand, lam=lam, mass=mass, at_least=at_least, at_most=at_most, cost=cost)


def parse_certificate(data: str | bytes) -> Certificate:
    """A certificate from the text of a ``hypercert-certificate`` file.

    Args:
        data: the JSON text, or its bytes.

    Returns:
        The certificate, not yet checked.

    Raises:
        InputError: if the text is malformed or past a limit.

    Examples:
        >>> text = certify.dumps(certify.Certificate([0], certify.PinVector([], [], [])))
        >>> certify.parse_certificate(text)
        <Certificate of 1 potentials, 0 currents>
    """
    top = _document(data, "hypercert-certificate", "x eta", "support bars", (1, 2))
    x, eta = _vector(top["x"], "x"), _pin_vector(top["eta"], "eta")
    if "support" not in top:
        return Certificate(x, eta, bars=_bars(top))
    block = fields(top["support"], "support", "budget potential flow")
    budget = _vector(block["budget"], "support.budget")
    return Certificate(x, eta, _support_flow(block, "support."), budget, bars=_bars(top))


def parse_support(data: str | bytes) -> SupportCertificate:
    """The answer to a support query, from the text of a ``hypercert-support`` file.

    Args:
        data: the JSON text, or its bytes.

    Returns:
        The answer, not yet checked.

    Raises:
        InputError: if the text is malformed or past a limit.

    Examples:
        >>> none = certify.PinVector([], [], [])
        >>> flow = certify.SupportFlow([0], [], [], [], none, none)
        >>> certify.parse_support(certify.dumps(certify.SupportCertificate([0], flow)))
        <SupportCertificate of 1 potentials>
    """
    top = _document(data, "hypercert-support", "x potential flow")
    return SupportCertificate(_vector(top["x"], "x"), _support_flow(top, ""))


def _load(path: FilePath, parse: Callable[[bytes], T]) -> T:
    data = bytearray()
    try:
        with open(path, "rb") as file:
            require_within("file_bytes", os.fstat(file.fileno()).st_size, "the file")
            while chunk := file.read(1 << 24):  # A pipe does not tell its size.
                data += chunk
                require_within("file_bytes", len(data), "the file")
        return parse(bytes(data))
    except OSError as error:
        raise InputError(f"{path}: cannot read it: {error.strerror}") from None
    except InputError as error:
        error.args = (f"{path}: {error}",)
        raise


def load_problem(path: FilePath) -> Problem:
    """Read a ``hypercert-problem`` file, of any version.

    Args:
        path: the file.

    Returns:
        The problem.

    Raises:
        InputError: if the file is unreadable, malformed or past a limit, or as ``Problem``.

    Examples:
        >>> certify.save(certify.Problem([[0, 1]], [1, -1]), "pair.json")
        >>> certify.load_problem("pair.json")
        <Problem of 2 vertices, 1 edges, lambda 0>
    """
    return _load(path, parse_problem)


def load_certificate(path: FilePath) -> Certificate:
    """Read a ``hypercert-certificate`` file.

    Args:
        path: the file.

    Returns:
        The certificate, not yet checked.

    Raises:
        InputError: if the file is unreadable, malformed or past a limit.

    Examples:
        >>> certify.save(certify.Certificate([0], certify.PinVector([], [], [])), "zero.json")
        >>> certify.load_certificate("zero.json")
        <Certificate of 1 potentials, 0 currents>
    """
    return _load(path, parse_certificate)


def load_support(path: FilePath) -> SupportCertificate:
    """Read a ``hypercert-support`` file.

    Args:
        path: the file.

    Returns:
        The answer to a support query, not yet checked.

    Raises:
        InputError: if the file is unreadable, malformed or past a limit.

    Examples:
        >>> none = certify.PinVector([], [], [])
        >>> flow = certify.SupportFlow([0], [], [], [], none, none)
        >>> certify.save(certify.SupportCertificate([0], flow), "support.json")
        >>> certify.load_support("support.json")
        <SupportCertificate of 1 potentials>
    """
    return _load(path, parse_support)
