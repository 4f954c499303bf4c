import json
import re
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import certify
from hypercert import Directed, Problem

from .by_hand import CHAIN, CHAIN_ETA, CHAIN_X, GROUNDED, ONE_EDGE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    certify.save(ONE_EDGE, "p.json")
    (tmp_path / "good.txt").write_text("2\n2\n0\n")
    return tmp_path


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.txt", "2.1\n2.1\n0.1\n"),
        ("x.csv", "name,value\n2,0.1\n0,2.1\n1,2.1\n"),
        ("x.json", "[2.1, 2.1, 0.1]"),
        ("x.json", '{"2": 0.1, "1": 2.1, "0": 2.1}'),
    ],
)
def test_text_means_the_decimal_written(cli, folder, name, text):
    result = cli("gate", "p.json", "--x", write(folder / name, text), "--json")
    found = json.loads(result.out)
    assert (result.code, found["status"], found["upper"]) == (0, "certified", "-2")
    assert found["violations"] == [] and found["support"] is False


def test_a_rejection_in_json_and_its_saved_certificate(cli):
    np.save("x.npy", np.array([1, 1, 0], dtype=np.float32))
    result = cli("gate", "p.json", "--x", "x.npy", "--json", "-o", "cert.json")
    found = json.loads(result.out)
    assert (result.code, found["upper"], found["slip"]) == (1, "-1.5", "half")
    assert found["violations"][0]["condition"] == "suboptimal"
    assert 0.499 < Fraction(found["error_at_least"]) <= 0.5 <= Fraction(found["gap"]) < 0.501
    assert cli("check", "p.json", "cert.json").code == 3
    assert cli("gate", "p.json", "--x", "good.txt", "-o", "cert.json").code == 0
    assert cli("check", "p.json", "cert.json", "--rtol", "1e-6").code == 0


@pytest.mark.parametrize(
    "text", ["2\nnan\n0\n", "inf\n2\n0\n", "[2, NaN, 0]", "[2, -Infinity, 0]", "2\n2\n", "", "[]"]
)
def test_nan_infinity_and_a_wrong_length_are_rejected(cli, folder, text):
    x = write(folder / "x", text)
    result = cli("gate", "p.json", "--x", x, "--json", "-o", "c.json", "--report", "r.html")
    found = json.loads(result.out)
    assert (result.code, found["status"], found["upper"]) == (1, "rejected", None)
    assert found["violations"][0]["residual"] is None
    assert not (folder / "c.json").exists() and "rejected" in (folder / "r.html").read_text()


def test_a_float_demand_that_does_not_balance(cli, folder):
    write(folder / "star.hgr", "3 4\n1 2\n1 3\n1 4\n")
    np.save("s.npy", [-1, 1 / 3, 1 / 3, 1 / 3])
    np.save("x.npy", [0, 1 / 3, 1 / 3, 1 / 3])
    call = ("gate", "star.hgr", "--demand", "s.npy", "--x", "x.npy")
    result = cli(*call)
    assert result.code == 2 and f"-1/{2**54}" in result.err and "--balance" in result.err
    assert cli(*call, "--balance").code == 0


_PINS = [
    (e, v, value + 1e-10)
    for e, edge in enumerate(CHAIN.edges)
    for v, value in zip(edge, CHAIN_ETA[e], strict=True)
]
_EDGE, _VERTEX, _VALUE = map(list, zip(*_PINS, strict=True))


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("\n".join(map(str, _VALUE)), "good"),
        (",eta\n" + "\n".join(f"{i},{value}" for i, value in enumerate(_VALUE)), "good"),
        ("edge,vertex,value\n" + "\n".join(f"{e},{v},{h}" for e, v, h in _PINS[::-1]), "good"),
        ("\n".join(f"{e} {v} {h}" for e, v, h in _PINS), "good"),
        ("\n".join(" ".join(map(str, row)) for row in CHAIN_ETA), "good"),
        (json.dumps(CHAIN_ETA), "good"),
        (json.dumps({"edge": _EDGE, "vertex": _VERTEX, "value": _VALUE}), "good"),
        ('{"edge": [0], "vertex": [0], "value": {"over": 2, "values": [NaN]}}', "unusable"),
        ("1\nnan\n", "unusable"),
        ("1\n-1\n", "unusable"),
        ("", "unusable"),
        ("edge,vertex,value\n9,0,1\n", "unusable"),
    ],
)
def test_eta_from_files(cli, folder, text, status):
    certify.save(CHAIN, "p.json")
    np.save("x.npy", CHAIN_X)
    result = cli("gate", "p.json", "--x", "x.npy", "--eta", write(folder / "eta", text), "--json")
    assert (result.code, json.loads(result.out)["eta"]) == (0, status)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["p.json"], "--x"),
        (["p.json", "--x", "none.txt"], "none.txt"),
        (["p.json", "--x", "good.txt", "--eta", "none.txt"], "none.txt"),
        (["p.json", "--x", "good.txt", "--eta", "p.json"], "edge, vertex and value"),
        (["p.json", "--x", "good.txt", "--jobs", "2"], "does not apply"),
        (["p.json", "--x", "good.txt", "--junit", "good.txt"], "also an input"),
        (["p.json", "--x", "good.txt", "--report", "no/r.html"], "folder does not exist"),
        (["p.json", "--x", "good.txt", "--rtol", "-1"], "negative"),
        ([".", "--x", "good.txt"], "must be a folder"),
        ([".", "-o", "c.json"], "does not apply"),
        (["empty"], "no cases"),
    ],
)
def test_bad_calls(cli, folder, arguments, words):
    (folder / "empty").mkdir()
    result = cli("gate", *arguments)
    assert result.code == 2 and words in result.err


def case(folder, name, x, problem=ONE_EDGE):
    write(folder / f"{name}.json", certify.dumps(problem))
    return write(folder / f"{name}.x.csv", x)


def test_a_folder_has_one_exit_code_a_summary_and_junit(cli, folder):
    cases, call = folder / "cases", ("gate", "cases", "--jobs", "1", "--junit", "cases/gate.xml")
    case(cases, "a", "2\n2\n0\n")
    write(cases / "sub" / "problem.hgr", "1 2\n1 2\n")
    write(cases / "sub" / "demand.txt", "1\n-1\n")
    write(cases / "sub" / "x.txt", "1\n0\n")
    write(cases / "README.md", "Not a case.")
    assert cli(*call).out.endswith("2 cases: 2 certified\n") and cli(*call).code == 0

    case(cases, "b <&\x07", "-2\n-2\n0\n")
    assert cli(*call).code == 1
    case(cases, "c", "").unlink()
    write(cases / "d.x.csv", "1\n")
    result = cli(*call, "--json")
    assert result.code == 2
    assert json.loads(result.out)["counts"] == {
        "certified": 2,
        "rejected": 1,
        "loose": 0,
        "error": 2,
    }
    suite = ElementTree.parse(cases / "gate.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["5", "1", "2"]
    tests = {test.get("name"): test[0] for test in suite}
    assert tests["b <&\\x07"].tag == "failure" and "opposite sign" in tests["b <&\\x07"].text
    assert "no x file" in tests["c"].text and "no problem file" in tests["d"].text


def test_outputs_in_their_own_folder_and_a_resumed_run_sees_a_changed_x(cli, folder):
    case(folder / "cases", "a", "0\n0\n0\n")  # Stale, and not the x that was asked for.
    x = write(folder / "out" / "a.x.txt", "2\n2\n0\n")
    call = ("gate", "cases", "--x", "out", "--resume", "journal")
    assert cli(*call).code == cli(*call).code == 0
    x.write_text("2\n3\n0\n")
    assert cli(*call).code == 1
    write(folder / "out" / "a.x.json", "[2, 2, 0]")
    assert "more than one x file" in cli(*call).out


def test_a_folder_in_two_processes(cli, examples):
    result = cli("gate", examples / "cases", "--jobs", "2", "--json", "--report", "r.html")
    statuses = {found["case"]: found["status"] for found in json.loads(result.out)["cases"]}
    assert statuses == {"small-demand": "rejected", "unit-demand": "certified"}
    assert result.code == 1 and "figures" not in result.out


def test_the_report_is_self_contained_and_keeps_names_as_text(cli, folder):
    name = "<script>\x1b[2J&"
    certify.save(Problem([[name, "b", "c"], ["c", "d"]], {name: 1, "d": -1}), "p.json")
    write(folder / "x.json", "[2, 2.5, 1, 0]")
    result = cli("gate", "p.json", "--x", "x.json", "--report", "r.html")
    page = (folder / "r.html").read_text()
    assert result.code == 1 and "\x1b" not in result.out + page
    assert "&lt;script&gt;" in page and not re.search(r"<script|src=|url\(|https?:", page)
    assert all(title in page for title in ("Proved bounds", "Error by edge", "worst neighbourhood"))
    drawings = [ElementTree.fromstring(svg) for svg in re.findall("<svg.*?</svg>", page)]
    assert {"edge 0", "edge 1", "b"} <= {text.text for text in drawings[1].iter("text")}


@pytest.mark.parametrize(
    ("problem", "x"),
    [
        (GROUNDED, "3\n2\n"),
        (GROUNDED, "2\n1\n"),
        (Problem([[0]], [1], lam=1), "5\n"),
        (Problem([[0, 1]], [0, 0]), "1e-400\n0\n"),
        (Problem([], [0]), "1\n"),
        (Problem([], [1], mass=1), "2\n"),
        (Problem([[0, 1]], [0, 0, 1], mass=1), "0\n0\n2\n"),
        (certify.Problem([Directed([0], [1])], [0, 0], at_most={0: 1}), "5\n0\n"),
        (certify.Problem([Directed([0], [1, 2])], [1, -1, 0]), "1\n0\n-1\n"),
        (ONE_EDGE, "1e400\n0\n0\n"),
    ],
)
def test_the_report_of_a_degenerate_case(cli, folder, problem, x):
    case(folder, "a", x, problem)
    assert cli("gate", "a.json", "--x", "a.x.csv", "--report", "r.html").code in (0, 1)
    assert not re.search(r"\b(nan|inf)\b", (folder / "r.html").read_text())


def test_an_error_that_is_spread_evenly_is_said_to_be(cli, folder):
    path = Problem([[v, v + 1] for v in range(400)], [1] + [0] * 399 + [-1])
    case(folder, "a", "".join(f"{-1.01 * v}\n" for v in range(401)), path)
    result = cli("gate", "a.json", "--x", "a.x.csv", "--report", "r.html")
    page = (folder / "r.html").read_text()
    for text in (result.out, page):
        assert "spread evenly" in text and re.search("takes 20[01] of the 400 edges", text)
    assert 'class="bar"' not in page and "\nedge " not in result.out
