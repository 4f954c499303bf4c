"""Problems and certificates from their JSON formats (docs/certificates.md)."""

import os
from collections.abc import Callable
from typing import TypeVar

from ..model import (
    Certificate,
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
    brief,
    require_within,
)
from .strict_json import Json, JsonObject, fields, parse_json

T = TypeVar("T")


def _document(data: str | bytes, name: str, required: str, optional: str = "") -> JsonObject:
    top = parse_json(data)
    if isinstance(top, dict) and top.get("format") != name:
        raise MalformedError(f"format: expected {name!r}, not {brief(top.get('format'))}")
    if isinstance(top, dict) and (type(top.get("version")), top.get("version")) != (int, 1):
        raise MalformedError(f"version: this release reads 1, not {brief(top.get('version'))}")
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


def problem_parts(data: str | bytes) -> tuple[Hypergraph, Vector, Number]:
    """The hypergraph, demand and λ of a problem file, before asking whether it has an optimum."""
    top = _document(data, "hypercert-problem", "vertices edges demand", "weights lambda")
    vertices = top["vertices"]
    if not (isinstance(vertices, list) or (type(vertices) is int and vertices >= 0)):
        raise MalformedError(f"vertices: expected a count or a list, not {brief(vertices)}")
    for v, name in enumerate(vertices if isinstance(vertices, list) else ()):
        if type(name) not in (str, int):
            raise MalformedError(f"vertices[{v}]: a name is a string or an integer")
    weights = _vector(top["weights"], "weights") if "weights" in top else None
    graph = Hypergraph(vertices, top["edges"], weights)
    return graph, _vector(top["demand"], "demand"), top.get("lambda", 0)


def parse_problem(data: str | bytes) -> Problem:
    """A problem from the text of a ``hypercert-problem`` file."""
    graph, demand, lam = problem_parts(data)
    return Problem(graph, demand, lam=lam)


def parse_certificate(data: str | bytes) -> Certificate:
    """A certificate from the text of a ``hypercert-certificate`` file."""
    top = _document(data, "hypercert-certificate", "x eta", "support")
    x, eta = _vector(top["x"], "x"), _pin_vector(top["eta"], "eta")
    if "support" not in top:
        return Certificate(x, eta)
    block = fields(top["support"], "support", "budget potential flow")
    budget = _vector(block["budget"], "support.budget")
    return Certificate(x, eta, _support_flow(block, "support."), budget)


def parse_support(data: str | bytes) -> SupportCertificate:
    """The answer to a support query, from the text of a ``hypercert-support`` file."""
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
        raise type(error)(f"{path}: {error}") from None


def load_problem(path: FilePath) -> Problem:
    """Read a ``hypercert-problem`` file."""
    return _load(path, parse_problem)


def load_certificate(path: FilePath) -> Certificate:
    """Read a ``hypercert-certificate`` file."""
    return _load(path, parse_certificate)


def load_support(path: FilePath) -> SupportCertificate:
    """Read a ``hypercert-support`` file."""
    return _load(path, parse_support)
