"""Each kind of parameter, as docs/proof-format.md says that it is stored."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, Optional

import numpy as np
import pytest
from gmpy2 import mpq

from certify import MalformedError, Vector
from certify.internal import parse_json
from hypercert._proofs import UNSTORED, Name, Vertex, decoded, encoded


@dataclass(frozen=True)
class Settings:
    first: int
    second: mpq
    third: bool = False
    fourth: str = "plain"
    private: int = field(default=0, metadata=UNSTORED)


def read(stored, kind):
    """For a hypergraph of three vertices."""
    return decoded(parse_json(json.dumps(stored).encode()), kind, "p", 3)


STORED = [
    (int, -7, -7),
    (bool, True, True),
    (str, "text", "text"),
    (Vertex, 0, 0),
    (Vertex, 2, 2),
    (Name, "a", "a"),
    (mpq, mpq(-1, 3), "-1/3"),
    (Literal["up", "down"], "down", "down"),
    (Vector, Vector([1, 2**53 - 1], 3), {"over": "3", "values": [1, 2**53 - 1]}),
    (Vector, Vector([1, 2**53]), {"over": "1", "values": ["1", str(2**53)]}),
    (tuple[mpq, ...], (), []),
    (tuple[mpq, ...], (mpq(1), mpq(2), mpq(3)), ["1", "2", "3"]),
    (tuple[Vertex, mpq, Name], (1, mpq(2), "3"), [1, "2", "3"]),
    (tuple[mpq], (mpq(2),), ["2"]),
    (Mapping[Vertex, mpq], {2: mpq(1, 2), 0: mpq(1, 2)}, [[2, "1/2"], [0, "1/2"]]),
    (mpq | None, None, None),
    (None | mpq, mpq(1, 2), "1/2"),
    (Optional[Vertex], None, None),  # noqa: UP045
    (None | Vertex, 1, 1),
    (Name | tuple[Vertex, ...], "a", "a"),
    (mpq | tuple[mpq, ...], (mpq(2),), ["2"]),
    (Literal["auto"] | mpq, mpq(2), "2"),
    (Literal["auto"] | mpq, "auto", "auto"),
    (Settings, Settings(1, mpq(2)), {"first": 1, "second": "2", "third": False, "fourth": "plain"}),
]


@pytest.mark.parametrize("kind, value, stored", STORED)
def test_a_value_is_stored_and_read_again(kind, value, stored):
    assert json.dumps(encoded(value, kind)) == json.dumps(stored)
    again = read(stored, kind)
    assert again == value and type(again) is type(value)


@pytest.mark.parametrize(
    "kind, value, stored",
    [
        (int, np.int64(2), 2),
        (Vertex, np.int64(2), 2),
        (mpq | int, np.int64(2), 2),
        (mpq | int, 2, 2),
        (mpq | Vertex, np.int64(2), 2),
        (Vertex | mpq, mpq(1, 2), "1/2"),
        (None | Name, (1, 2), "(1, 2)"),
        (mpq | None, 2, "2"),
    ],
)
def test_a_value_of_a_kindred_type_is_stored_as_its_kind(kind, value, stored):
    assert json.dumps(encoded(value, kind)) == json.dumps(stored)


def test_a_number_may_be_bare_and_a_field_with_a_default_absent():
    assert read({"first": 1, "second": 2}, Settings) == Settings(1, mpq(2))


@pytest.mark.parametrize(
    "kind, stored, message",
    [
        (int, True, "p: True does not belong"),
        (int, "1", "does not belong"),
        (bool, 1, "does not belong"),
        (Name, 1, "does not belong"),
        (Vertex, True, "does not belong"),
        (Vertex, -1, "out of range"),
        (Vertex, 3, "out of range"),
        (mpq, None, "does not belong"),
        (mpq, "one", "^p: "),
        (Literal["up"], "down", "does not belong"),
        (Literal["1.5"], 1.5, "does not belong"),
        (Vector, [1], "does not belong"),
        (Vector, {"values": [1]}, "over"),
        (Settings, [], "does not belong"),
        (Settings, {"first": 1}, "second"),
        (Settings, {"first": "1", "second": 1}, r"^p\.first: "),
        (Settings, {"first": 1, "second": 1, "private": 0}, "unknown key 'private'"),
        (tuple[int, ...], "12", "does not belong"),
        (tuple[int, ...], [1, "2"], r"^p\[1\]: "),
        (tuple[int, int], [1], "expected 2 items, not 1"),
        (tuple[int, int], [1, 2, 3], "expected 2 items, not 3"),
        (Mapping[int, int], {}, "does not belong"),
        (Mapping[int, int], [[1, 2], [1, 2]], "repeated"),
        (int | None, "1", "does not belong"),
    ],
)
def test_what_does_not_fit_is_refused(kind, stored, message):
    with pytest.raises(MalformedError, match=message):
        read(stored, kind)
