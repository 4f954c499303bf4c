"""Strict JSON: numbers stay as written, and nothing is guessed or skipped."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ..model import LimitError, MalformedError, brief, require_within

Json: TypeAlias = Any  # What a text held, until the model has validated it.

_STRING = re.compile(rb'"(?:[^"\\]++|\\.?)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class NumberText(str):
    """A JSON number that Python would round or refuse, or NaN or Infinity, kept as written."""

    __slots__ = ()


class JsonObject(dict[str, Json]):
    """An object that remembers its repeated keys."""

    repeated: Sequence[str] = ()

    def __init__(self, pairs: list[tuple[str, Json]]) -> None:
        self.update(pairs)
        if len(self) < len(pairs):
            self.repeated = [k for k, count in Counter(k for k, _ in pairs).items() if count > 1]


def _integer(text: str) -> int | NumberText:
    return int(text) if len(text) < 600 else NumberText(text)


def parse_json(data: str | bytes) -> Json:
    """The value of a JSON text in UTF-8, -16 or -32, with or without a byte-order mark."""
    require_within("file_bytes", len(data), "the file")
    try:
        text = data if isinstance(data, str) else data.decode(json.detect_encoding(data))
        brackets = _STRING.sub(b"", text.encode()).translate(None, _NOT_BRACKETS)
    except UnicodeError as error:
        raise MalformedError(f"not valid Unicode text: {error}") from None
    opens = np.isin(np.frombuffer(brackets, np.uint8), list(b"[{"))
    depth = np.cumsum(opens.astype(np.int8) * 2 - 1, dtype=np.int32).max(initial=0)
    require_within("nesting", int(depth), "the JSON nesting")
    hooks: dict[str, Json] = {
        "parse_float": NumberText,
        "parse_constant": NumberText,
        "object_pairs_hook": JsonObject,
    }
    try:
        try:
            return json.loads(text, **hooks)
        except json.JSONDecodeError:
            raise
        except ValueError:  # An integer too long for `int`. The hook is slow, so it comes second.
            return json.loads(text, parse_int=_integer, **hooks)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise MalformedError(f"{place}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise LimitError("the JSON nesting is deeper than Python can read") from None


def fields(value: Json, place: str, required: str, optional: str = "") -> JsonObject:
    """An object with all the required keys, and no key that is repeated or not listed."""
    if not isinstance(value, JsonObject):
        raise MalformedError(f"{place}: expected an object, not {brief(value)}")
    known = required.split() + optional.split()
    for key in value.repeated:
        raise MalformedError(f"{place}: the key {brief(key)} is repeated")
    for key in value:
        if key not in known:
            raise MalformedError(f"{place}: unknown key {brief(key)}; known: {', '.join(known)}")
    for key in required.split():
        if key not in value:
            raise MalformedError(f"{place}: the key {key!r} is missing")
    return value
