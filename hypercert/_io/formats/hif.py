"""The Hypergraph Interchange Format, held to its schema."""

import re
from collections.abc import Hashable, Iterator

import numpy as np
from gmpy2 import mpq

from certify import MalformedError, Vector, exact
from certify.internal import JsonObject, Number, NumberText, brief, fields, parse_json

from ..model import (
    BOTH,
    COMPLEX_NOTE,
    HEAD,
    TAIL,
    VERTEX_WEIGHTS_NOTE,
    Draft,
    by_edge,
    counted,
    number_as_they_come,
    number_names,
    require_whole_directions,
)
from ..sources import Source

_RECORDS = {  # The keys that each record needs, and those that it may have.
    "incidences": ("edge node", "weight direction attrs"),
    "nodes": ("node", "weight attrs"),
    "edges": ("edge", "weight attrs"),
}


def _records(top: JsonObject, key: str) -> Iterator[tuple[str, JsonObject]]:
    records = top.get(key, [])
    if not isinstance(records, list):
        raise MalformedError(f"{key}: expected a list, not {brief(records)}")
    required = set(_RECORDS[key][0].split())
    for i, value in enumerate(records):
        place = f"{key}[{i}]"
        if type(value) is JsonObject and value.keys() == required and not value.repeated:
            yield place, value  # The usual record, which has nothing else to check.
            continue
        record = fields(value, place, *_RECORDS[key])
        if type(record.get("weight", 0)) not in (int, NumberText):
            raise MalformedError(f"{place}.weight: {brief(record['weight'])} is not a number")
        if not isinstance(record.get("attrs", {}), dict):
            raise MalformedError(f"{place}.attrs: expected an object")
        if record.get("direction", "head") not in ("head", "tail"):
            raise MalformedError(f"{place}.direction: expected 'head' or 'tail'")
        yield place, record


def _id(record: JsonObject, key: str, place: str) -> Hashable:
    value = record[key]
    if type(value) in (int, str):
        return value
    if type(value) is NumberText and re.fullmatch(r"-?[0-9]{1,99}\.0+", value):
        return int(value.partition(".")[0])  # An integer, by the rules of JSON Schema.
    raise MalformedError(f"{place}.{key}: an id is a string or an integer, not {brief(value)}")


def _weights_in(record: JsonObject) -> list[Number]:
    """HyperNetX puts a weight at ``weight``, and XGI at ``attrs.weight``."""
    return [holder["weight"] for holder in (record, record.get("attrs", {})) if "weight" in holder]


def _has_weight(record: JsonObject) -> bool:
    return any(weight not in (1, "1.0", None) for weight in _weights_in(record))


def _declared_edges(top: JsonObject) -> dict[Hashable, mpq | None]:
    weights: dict[Hashable, mpq | None] = {}
    for place, record in _records(top, "edges"):
        name = _id(record, "edge", place)
        if "weight" in getattr(record.get("attrs"), "repeated", ()):
            raise MalformedError(f"{place}.attrs: the key 'weight' is repeated")
        for given in _weights_in(record):
            weight = exact(given, f"{place}.weight")
            if weights.get(name) not in (None, weight):
                raise MalformedError(f"{place}: the edge {brief(name)} has two different weights")
            weights[name] = weight
        weights.setdefault(name)
    return weights


def _document(text: str) -> JsonObject:
    top = parse_json(text)
    if not isinstance(top, dict) or "incidences" not in top:
        raise MalformedError(
            "top level: expected an object with the key 'incidences' (HIF) "
            "or 'format' (a problem file)"
        )
    top = fields(top, "top level", "incidences", "network-type metadata nodes edges")
    if top.get("network-type", "asc") not in ("undirected", "directed", "asc"):
        raise MalformedError("network-type: expected 'undirected', 'directed' or 'asc'")
    if not isinstance(top.get("metadata", {}), dict):
        raise MalformedError("metadata: expected an object")
    return top


def read_hif(source: Source) -> Draft:
    top = _document(source.text)
    nodes = list(_records(top, "nodes"))
    declared = [_id(record, "node", place) for place, record in nodes]
    weights = _declared_edges(top)
    edges: list[Hashable] = []
    vertices, pin_weights = [], 0
    directions: dict[int, int] = {}
    for place, record in _records(top, "incidences"):
        if len(record) > 2:
            pin_weights += _has_weight(record)
            if "direction" in record:
                directions[len(edges)] = TAIL if record["direction"] == "tail" else HEAD
        edges.append(_id(record, "edge", place))
        vertices.append(_id(record, "node", place))
    if top.get("network-type") == "asc":
        source.guess(COMPLEX_NOTE)
    if pin_weights:
        source.note(f"ignored {counted(pin_weights, 'incidence weight')}: only edges have weights")
    if any(_has_weight(record) for _, record in nodes):
        source.note(VERTEX_WEIGHTS_NOTE)
    names, pins = number_names(vertices, declared)
    ids, edge = number_as_they_come([*weights, *edges])
    edge, sides = edge[len(weights) :], None
    starts, order = by_edge(edge, len(ids))
    if directions or top.get("network-type") == "directed":
        sides = np.full(len(edge), BOTH, np.uint8)
        sides[list(directions)] = list(directions.values())
        if not source.options.undirected:
            require_whole_directions(edge, sides, sides == BOTH, "incidences[{}]".format)
            if plain := len(np.unique(edge[sides == BOTH])):
                source.guess(
                    f"no direction is given for {counted(plain, 'edge')}, read as undirected"
                )
        sides = sides[order]
    values = Vector([1 if (w := weights.get(e)) is None else w for e in ids], place="weights")
    all_declared = len(set(declared)) == len(names)
    return Draft(
        names, starts, pins[order], values, lambda e: f"edge {brief(ids[e])}", all_declared, sides
    )
