"""Problems and certificates to their JSON formats, and files written whole or not at all."""

import json
import os
import shutil
from contextlib import suppress

import numpy as np
from gmpy2 import mpz

from ..model import (
    Certificate,
    FilePath,
    InputError,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Vector,
    require_type,
)
from .strict_json import Json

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
    names = [int(v) if isinstance(v, int | np.integer) else str(v) for v in problem.names]
    if len(set(names)) < problem.n:
        raise InputError("two vertex names would be written as the same text")
    return names


def dumps(item: Problem | Certificate | SupportCertificate) -> str:
    """The JSON text of a problem, a certificate or the answer to a support query."""
    body: dict[str, Json]
    if isinstance(item, Problem):
        name, body = "problem", {"vertices": _vertices(item), "edges": item.edges}
        body |= {"weights": _vector(item.weights), "demand": _vector(item.demand)}
        body["lambda"] = str(item.lam) if item.lam else 0
    elif isinstance(item, Certificate):
        name, body = "certificate", {"x": _vector(item.x), "eta": _pin_vector(item.eta)}
        if item.support is not None and item.budget is not None:
            body["support"] = {"budget": _vector(item.budget)} | _support_flow(item.support)
    else:
        require_type(item, SupportCertificate, "item")
        name, body = "support", {"x": _vector(item.x)} | _support_flow(item.support)
    document = {"format": f"hypercert-{name}", "version": 1} | body
    lines = (f'"{key}": {json.dumps(v, separators=(",", ":"))}' for key, v in document.items())
    return "{" + ",\n ".join(lines) + "}"


def write_atomically(path: FilePath, data: bytes) -> None:
    """Replace the file in one step, so that an interruption leaves the old one or the new."""
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A device or a pipe.
            with open(path, "wb") as file:
                file.write(data)
            return
        with open(temporary, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.remove(temporary)


def save(item: Problem | Certificate | SupportCertificate, path: FilePath) -> None:
    """Write a problem, a certificate or the answer to a support query, atomically."""
    write_atomically(path, dumps(item).encode())
