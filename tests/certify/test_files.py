"""The three JSON formats, read and written."""

import json
import os
from fractions import Fraction

import numpy as np
import pytest

from certify import (
    Certificate,
    Hypergraph,
    InputError,
    MalformedError,
    PinVector,
    Problem,
    SupportCertificate,
    Vector,
    check,
    dumps,
    load_certificate,
    load_problem,
    load_support,
    parse_certificate,
    parse_problem,
    parse_support,
    save,
)
from certify.internal import write_atomically

from . import cases

HEAD = '{"format": "hypercert-problem", "version": 1, '


def with_demand(numbers, more=""):
    return HEAD + f'"vertices": 1, "edges": [[0]], "lambda": 1, "demand": [{numbers}]{more}}}'


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("0.1", Fraction(1, 10)),
        ("1e-999", Fraction(1, 10**999)),
        ("-1E+400", -(10**400)),
        ("9007199254740993", 2**53 + 1),
        ("1" + "0" * 5000, 10**5000),
        ('"-1' + "0" * 5000 + '"', -(10**5000)),
    ],
    ids=lambda value: "number",
)
def test_a_number_is_read_as_written_and_written_as_read(written, value):
    problem = parse_problem(with_demand(written))
    assert problem.demand[0] == value == parse_problem(dumps(problem)).demand[0]
    assert json.loads(dumps(problem))["version"] == 1  # Python's own reader copes with it.


def test_decimals_that_sum_to_zero_are_balanced():
    text = HEAD + '"vertices": 3, "edges": [[0, 1, 2]], "demand": [0.1, 0.2, -0.3]}'
    problem = parse_problem(text)
    assert (sum(problem.demand), problem.weights, problem.lam) == (0, [1], 0)


@pytest.mark.parametrize("written", ["NaN", "Infinity", "-Infinity", "true", "null", "[1]", '"1e"'])
def test_what_is_not_a_number_is_malformed_with_its_place(written):
    with pytest.raises(MalformedError, match=r"^demand\[0\]: "):
        parse_problem(with_demand(written))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    text = HEAD + '\r\n"vertices": ["é", 2, "2"], "edges": [], "demand": [0, 0, 0]}\r\n'
    assert parse_problem(text.encode(encoding)).names == ("é", 2, "2")


def test_meta_may_hold_anything():
    meta = ', "meta": {"a": [NaN, 1e99999999999999], "a": {"x": null}, "b": ' + "9" * 5000 + "}"
    assert parse_problem(with_demand("1", meta)).demand == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1, column 1: not valid JSON"),
        ("[]", "top level: expected an object"),
        (b"\xff{}", "not valid Unicode"),
        (with_demand("1") + "\n{}", "line 2, column 1: not valid JSON"),
        (with_demand("9" * 5000) + "x", r"line 1, column \d+: not valid JSON"),
        (with_demand("1", ', "demand": [2]'), "top level: the key 'demand' is repeated"),
        (with_demand("1", ', "weights": null'), "weights: expected a list"),
        (with_demand("1").replace("problem", "certificate"), "format: expected 'hypercert-prob"),
        (
            with_demand("1").replace('n": 1', 'n": 4'),
            "version: this release reads 1, 2 and 3, not 4",
        ),
        (with_demand("1").replace('n": 1', 'n": true'), "version: "),
        (with_demand("1").replace('n": 1', 'n": 1.0'), "version: "),
        (with_demand("1").replace('s": 1', 's": 1.0'), "vertices: expected a count or a list"),
        (with_demand("1").replace('s": 1', 's": -1'), "vertices: expected a count or a list"),
        (with_demand("1").replace('s": 1', 's": [1.5]'), r"vertices\[0\]: a name is"),
        (with_demand("1").replace("[[0]]", "[[0.0]]"), r"edges\[0\]\[0\]: "),
        (with_demand("1").replace("[[0]]", "[[false]]"), r"edges\[0\]\[0\]: "),
    ],
    ids=lambda value: "case",
)
def test_a_malformed_file(text, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        parse_problem(text)


def documents():
    problem, certificate = cases.sample()
    block = certificate["support"]
    query = {"x": certificate["x"], "potential": block["potential"], "flow": block["flow"]}
    certificate["x"] = {"over": 1, "values": certificate["x"]}
    return {
        "problem": (parse_problem, problem),
        "certificate": (parse_certificate, certificate),
        "support": (parse_support, query),
    }


def keys_of(body):
    prefixes = {path[:k] for path in cases.paths(body) for k in range(1, len(path) + 1)}
    return sorted(path for path in prefixes if all(isinstance(key, str) for key in path))


@pytest.mark.parametrize("kind", ["problem", "certificate", "support"])
def test_a_file_cut_short_at_any_byte_is_malformed(kind):
    parse, body = documents()[kind]
    data = cases.text(kind, body).encode()
    parse(data)
    for length in range(len(data)):
        with pytest.raises(MalformedError, match=r"^line 1, column \d+: "):
            parse(data[:length])


@pytest.mark.parametrize("kind", ["problem", "certificate", "support"])
def test_every_key_is_required_known_and_typed_with_its_place(kind):
    parse, body = documents()[kind]
    for *owner, key in keys_of(body):
        place = ".".join(owner) or "top level"

        def read(change, owner=owner):
            parse(cases.text(kind, cases.changed([body], (0, *owner), change)[0]))

        for wrong in (key[:-1], "X"):
            with pytest.raises(MalformedError, match=f"^{place}: unknown key '{wrong}';"):
                read(lambda old, key=key, wrong=wrong: old | {wrong: old[key]})
        with pytest.raises(
            MalformedError, match=f"^{'.'.join([*owner, key])}".replace(".values", "") + ": "
        ):
            read(lambda old, key=key: old | {key: None})
        if key not in ("weights", "lambda", "support"):
            with pytest.raises(MalformedError, match=f"^{place}: the key '{key}' is missing"):
                read(lambda old, key=key: {k: v for k, v in old.items() if k != key})


@pytest.mark.parametrize("lam", [0, 1])
def test_every_array_too_short_or_too_long_is_malformed_with_its_place(lam):
    problem, certificate = cases.sample(lam)
    for path in {path[:-1] for path in cases.paths(certificate)}:
        place = ".".join(
            path[:-1] if path[-1] == "value" or cases.holds_a_position((*path, 0)) else path
        )
        for change in (lambda old: old[:-1], lambda old: [*old, 0]):
            message = rf"^{place}: .*\d (vertices|edges|entries)$"
            with pytest.raises(MalformedError, match=message):
                cases.check(problem, cases.changed(certificate, path, change))


@pytest.mark.parametrize("position", [-1, 7])
def test_a_position_out_of_range_is_malformed_with_its_place(position):
    problem, certificate = cases.sample()
    for path in filter(cases.holds_a_position, cases.paths(certificate)):
        with pytest.raises(MalformedError, match=rf"^{'.'.join(path[:-1])}\[{path[-1]}\]: "):
            cases.check(problem, cases.changed(certificate, path, lambda _: position))


@pytest.mark.parametrize("lam", [0, Fraction(2, 3)])
def test_what_is_saved_is_loaded(tmp_path, lam):
    before = cases.check(*cases.sample(lam))
    answer = SupportCertificate(before.certificate.x, before.certificate.support)
    for name, item in (("p", before.problem), ("c", before.certificate), ("s", answer)):
        save(item, tmp_path / name)
    after = check(load_problem(tmp_path / "p"), load_certificate(tmp_path / "c"))
    assert after and (after.upper, after.support_value) == (before.upper, before.support_value)
    assert dumps(load_support(tmp_path / "s")) == dumps(answer)
    assert sorted(os.listdir(tmp_path)) == ["c", "p", "s"]


def test_a_file_of_several_chunks_is_read_to_its_end(tmp_path):
    (tmp_path / "long").write_text(with_demand("1") + " " * 2**24 + "x")
    with pytest.raises(MalformedError, match="Extra data"):
        load_problem(tmp_path / "long")


def test_long_integers_are_written_as_strings():
    x = Vector([2**2000 - 1, -(2**2000), 1], 2**2000)
    written = json.loads(dumps(Certificate(x, PinVector([], [], []))))["x"]
    assert written == {"over": str(2**2000), "values": [2**2000 - 1, str(-(2**2000)), 1]}


def test_names_are_written_as_integers_or_text():
    def written(names):
        return json.loads(dumps(Problem(Hypergraph(names, []), [0] * len(names))))["vertices"]

    assert written([np.int64(4), "4", (1, 2), '"\n']) == [4, "4", "(1, 2)", '"\n']
    assert written(range(1, 3)) == [1, 2]
    with pytest.raises(InputError, match="the same text"):
        written([None, "None"])
    with pytest.raises(MalformedError, match=r"^item: "):
        dumps({})


def test_an_unreadable_or_unwritable_path_is_named(tmp_path):
    for path in (tmp_path, tmp_path / "absent" / "file"):
        with pytest.raises(InputError, match=f"{path.name}: cannot read it"):
            load_problem(path)
        with pytest.raises(InputError, match=f"{path.name}: cannot write it"):
            write_atomically(path, b"")
