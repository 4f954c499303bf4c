"""A proof comes from a stranger: a file that is not one gets a clear refusal."""

import json
import os
import warnings
import zipfile
from pathlib import Path

import pytest

import certify
import hypercert

from .samples import write


def refusal(cli, *more):
    run = cli("verify", "p.zip", *more)
    assert (run.code, run.out, run.err[:14]) == (2, "", "error: p.zip: ")
    return run.err


@pytest.mark.parametrize(
    "name",
    ["run.py", "../outside.json", "/absolute.json", "certificates/00.json", "certificates/0.json/"],
)
def test_an_unknown_member_is_refused_and_never_written(cli, frozen, tmp_path, name):
    write("p.zip", frozen("pagerank") | {name: b"[]"})
    before = sorted(tmp_path.parent.rglob("*"))
    assert "unknown member" in refusal(cli)
    assert sorted(tmp_path.parent.rglob("*")) == before


@pytest.mark.parametrize("name", ["heat", "responses", "cluster", "solve"])
def test_each_missing_member_is_named(cli, frozen, name):
    whole = frozen(name)
    for missing in whole:
        write("p.zip", {member: value for member, value in whole.items() if member != missing})
        assert missing in refusal(cli)


@pytest.mark.parametrize(
    "name",
    ["certificates/1.json", "failed/0.json", "unbounded/0.json", "problem.json", "choices.json"],
)
def test_a_member_that_nothing_checks_is_refused(cli, frozen, name):
    write("p.zip", frozen("pagerank") | {name: [0]})
    assert f"{name}: the question has no use" in refusal(cli)


def test_a_repeated_member_is_refused(cli, frozen):
    write("p.zip", frozen("pagerank"))
    with zipfile.ZipFile("p.zip", "a") as archive, warnings.catch_warnings(action="ignore"):
        archive.writestr("answer.json", "{}")
    assert "answer.json is repeated" in refusal(cli)


def test_a_file_that_is_cut_off_or_damaged_is_never_a_fault(cli, frozen):
    whole = Path(write("p.zip", frozen("response"))).read_bytes()
    for length in range(2, len(whole), 97):
        Path("p.zip").write_bytes(whole[:length])
        assert "cut off" in refusal(cli)
    true = hypercert.verify(write("p.zip", frozen("response"))).answer
    for place in [*range(0, len(whole), 23), *range(len(whole) - 120, len(whole))]:
        Path("p.zip").write_bytes(whole[:place] + bytes([whole[place] ^ 0x95]) + whole[place + 1 :])
        try:
            assert hypercert.verify("p.zip").answer == true  # A date, say, is no part of it.
        except certify.InputError as error:
            assert str(error).startswith("p.zip: ")


def test_a_zip_that_unpacks_past_the_limit_is_refused_unread(cli, frozen):
    write("p.zip", frozen("pagerank") | {"answer.json": b" " * 200_000})
    assert "answer.json, unpacked: past the limit" in refusal(cli, "--limit", "file_bytes=100000")
    many = {f"certificates/{i}.json": b" " * 90_000 for i in range(50)}
    write("p.zip", frozen("pagerank") | many)
    assert "the zip, unpacked: past the limit" in refusal(cli, "--limit", "file_bytes=100000")


def test_a_member_that_understates_its_size_is_not_unpacked_further(cli, frozen):
    with zipfile.ZipFile("p.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, value in frozen("pagerank").items():
            archive.writestr(name, json.dumps(value) + " " * 10**6 * (name == "answer.json"))
        archive.getinfo("answer.json").file_size = 5000
    assert "answer.json: it is damaged" in refusal(cli)


def test_other_files_are_told_from_proofs(cli):
    for text, message in (("", "not a proof"), ('{"format": 1}', "hypercert check")):
        Path("p.zip").write_text(text)
        assert message in refusal(cli)
    os.remove("p.zip")
    assert "No such file" in refusal(cli)
    os.mkdir("p.zip")
    assert "ordinary file" in refusal(cli)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"version": 2}, "this release reads 1, not 2"),
        ({"version": 0}, "this release reads 1, not 0"),
        ({"version": True}, "this release reads 1, not True"),
        ({"format": "zip"}, "hypercert-proof"),
        ({"format": "archive"}, "hypercert-proof"),
        ({"command": "os.system"}, "not 'os.system'"),
        ({"command": ["heat"]}, "this release verifies"),
        ({"note": "trust me"}, "unknown key 'note'"),
        ({"parameters": []}, "parameters: expected an object"),
    ],
)
def test_the_question_is_read_strictly(cli, frozen, change, message):
    proof = frozen("heat")
    write("p.zip", proof | {"question.json": proof["question.json"] | change})
    assert message in refusal(cli)


@pytest.mark.parametrize(
    "name, change, message",
    [
        ("pagerank", {"alpha": "1"}, "alpha"),
        ("pagerank", {"alpha": True}, "alpha"),
        ("pagerank", {"per_degree": 1}, "per_degree"),
        ("pagerank", {"seeds": {"over": 1, "values": [1]}}, "seeds"),
        ("pagerank", {"view": {"top": -3}}, "--top"),
        ("pagerank", {"accuracy": {"rtol": "-1", "atol": "0"}}, "negative"),
        ("pagerank", {"graph": None}, "unknown key"),
        ("heat", {"steps": 0}, "steps"),
        ("heat", {"steps": 10**12}, "missing"),
        ("heat", {"time": "-2"}, "time"),
        ("heat", {"cost": "cubic"}, "cost"),
        ("response", {"pair": [0, -1]}, "out of range"),
        ("response", {"pair": [0]}, "2 items"),
        ("response", {"ground": [1, 1]}, "twice"),
        ("cluster", {"seeds": [0, 0]}, "twice"),
        ("cluster", {"kappa": "1/2"}, "does not apply"),
        ("cluster-quadratic", {"kappa": None}, "kappa"),
        ("label", {"labels": [[0, "a"], [0, "b"]]}, "repeated"),
        ("label", {"validation": None}, "unknown key"),
    ],
)
def test_a_parameter_is_held_to_its_range(cli, frozen, name, change, message):
    proof = frozen(name)
    proof["question.json"]["parameters"] |= change
    write("p.zip", proof)
    assert message in refusal(cli)


def test_the_hypergraph_may_hold_nothing_that_the_question_ignores(cli, frozen):
    proof = frozen("pagerank")
    proof["hypergraph.json"]["lambda"] = 1
    write("p.zip", proof)
    assert "more than a hypergraph" in refusal(cli)


def test_a_choice_cannot_ask_for_endless_digits(cli, frozen):
    write("p.zip", frozen("heat") | {"choices.json": [-(10**15), 0, 0]})
    assert "past the limit" in refusal(cli)


@pytest.mark.parametrize(
    "call, message",
    [
        ("verify p.zip -o p.zip", "also an input"),
        ("verify p.zip --input recipes.txt -o recipes.txt", "also an input"),
        ("verify p.zip --directed", "--input"),
        ("verify p.zip --input absent.txt", "absent.txt"),
        ("pagerank recipes.txt --proof recipes.txt", "also an input"),
        ("pagerank recipes.txt --proof nowhere/p.zip", "folder"),
    ],
)
def test_bad_calls(cli, frozen, call, message):
    write("p.zip", frozen("pagerank"))
    run = cli(*call.split())
    assert (run.code, message in run.err) == (2, True)
