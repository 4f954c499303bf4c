"""The parameters of a question to JSON and back, each as its annotation says."""

import dataclasses
from collections.abc import Hashable, Mapping
from functools import cache
from types import GenericAlias, NoneType, UnionType
from typing import Annotated, Any, Literal, TypeAlias, Union, get_args, get_origin, get_type_hints

import numpy as np
from gmpy2 import mpq, mpz

import certify
from certify import MalformedError, Vector
from certify.internal import Json, brief, fields

Vertex: TypeAlias = Annotated[int, "the position of a vertex"]
Name: TypeAlias = Annotated[Hashable, "stored as its text"]

UNSTORED = {"stored": False}  # The metadata of a field on which no claim depends.

_BARE_BITS = 53  # Longer integers go in strings, which every JSON reader keeps whole.


def encoded(value: Any, kind: Any) -> Json:
    """``kind`` is an annotation. Of a union, the first member that fits is taken."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return encoded(value, next((part for part in parts if _holds(part, value)), parts[0]))
    if origin is tuple:
        return list(map(encoded, value, _item_kinds(parts, len(value))))
    if origin is Mapping:
        return encoded(tuple(value.items()), _as_pairs(kind))
    if kind is mpq or kind == Name:
        return str(value)
    if kind is Vector:
        tops = value.numerators.tolist()
        texts = tops if value.bits <= _BARE_BITS else [mpz(top).digits() for top in tops]
        return {"over": value.denominator.digits(), "values": texts}
    if dataclasses.is_dataclass(kind):
        return encoded_fields(value)
    return int(value) if kind is int or kind == Vertex else value


def encoded_fields(value: Any, but: str = "") -> dict[str, Json]:
    """The fields of a dataclass."""
    kinds = _field_kinds(value.__class__).items()
    return {name: encoded(getattr(value, name), kind) for name, kind in kinds if name != but}


def decoded(value: Json, kind: Any, place: str, vertices: int) -> Any:
    """The other way, for a hypergraph of so many vertices. What does not fit is refused."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        fitting = next((part for part in parts if _may_be(part, value)), parts[0])
        return decoded(value, fitting, place, vertices)
    if not _may_be(kind, value):
        raise MalformedError(f"{place}: {brief(value)} does not belong here")
    if origin is tuple:
        kinds = _item_kinds(parts, len(value))
        if len(kinds) != len(value):
            raise MalformedError(f"{place}: expected {len(kinds)} items, not {len(value)}")
        items = enumerate(zip(value, kinds, strict=True))
        return tuple(decoded(item, of, f"{place}[{i}]", vertices) for i, (item, of) in items)
    if origin is Mapping:
        pairs = decoded(value, _as_pairs(kind), place, vertices)
        if len(found := dict(pairs)) < len(pairs):
            raise MalformedError(f"{place}: a key is repeated")
        return found
    if kind is mpq:
        return certify.exact(value, place)
    if kind is Vector:
        scaled = fields(value, place, "over values")
        return Vector(scaled["values"], scaled["over"], place=place)
    if dataclasses.is_dataclass(kind):
        return decoded_fields(value, kind, place, vertices, {})
    if kind == Vertex and not 0 <= value < vertices:
        raise MalformedError(f"{place}: {brief(value)} is out of range for {vertices} vertices")
    return value


def decoded_fields(
    value: Json, kind: Any, place: str, vertices: int, given: Mapping[str, object]
) -> Any:
    """A dataclass. A field with a default may be absent, as it is from an earlier release."""
    kinds = {name: of for name, of in _field_kinds(kind).items() if name not in given}
    missing = dataclasses.MISSING
    defaults = {f.name for f in dataclasses.fields(kind) if f.default is not missing}
    optional = [name for name in kinds if name in defaults]
    required = [name for name in kinds if name not in defaults]
    found = fields(value, place, " ".join(required), " ".join(optional))
    return kind(
        **given,
        **{name: decoded(found[name], kinds[name], f"{place}.{name}", vertices) for name in found},
    )


@cache
def _field_kinds(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind, include_extras=True)
    return {f.name: hints[f.name] for f in dataclasses.fields(kind) if f.metadata != UNSTORED}


def _as_pairs(mapping: Any) -> Any:
    return GenericAlias(tuple, (GenericAlias(tuple, get_args(mapping)), ...))


def _item_kinds(parts: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    return parts[:1] * count if parts[-1] is ... else parts


def _holds(kind: Any, value: object) -> bool:
    """Whether a Python value is of this member of a union."""
    if kind is int or kind == Vertex:
        return isinstance(value, int | np.integer)
    if get_origin(kind) is Literal:
        return value in get_args(kind)
    return kind == Name or isinstance(value, get_origin(kind) or kind)


def _may_be(kind: Any, value: Json) -> bool:
    """Whether a JSON value has the type in which this kind is stored."""
    if get_origin(kind) in (tuple, Mapping):
        return type(value) is list
    if get_origin(kind) is Literal:
        return type(value) is str and value in get_args(kind)
    if kind is Vector or dataclasses.is_dataclass(kind):
        return isinstance(value, dict)
    if kind is mpq:
        return type(value) is int or isinstance(value, str)
    return type(value) is {Name: str, Vertex: int, None: NoneType}.get(kind, kind)
