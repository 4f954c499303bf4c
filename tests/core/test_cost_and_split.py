"""The cost and the splits reach the problem, and a file's own are never lost."""

import json
from fractions import Fraction

import pytest

import certify
import hypercert
from hypercert import Counted, InputError, Problem, read_problem

NO_CURRENT = certify.PinVector([], [], [])
# x = (3, 2, 1, 0) has three gaps of 1, so the edge's spread is g(1) + g(2) + g(3).
SPREADS = [(None, 3), ("star", 4), ("clique", Fraction(10, 3)), ("1.5", Fraction(7, 2))]
STEPS = {"a": 3, "b": 2, "c": 1, "d": 0}


def objective(problem):
    return certify.check(problem, certify.Certificate([3, 2, 1, 0], NO_CURRENT)).upper


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.txt").write_text("a b c d\n")
    (tmp_path / "steps.csv").write_text("name,value\na,3\nb,2\nc,1\nd,0\n")
    (tmp_path / "r.txt").write_text("1\n")
    (tmp_path / "A.csv").write_text("2,-1\n-1,2\n")
    certify.save(certify.Certificate([3, 2, 1, 0], NO_CURRENT), "c.json")
    certify.save(Problem([list(STEPS)], fixed=STEPS, cost="linear", split="star"), "both.json")


@pytest.mark.parametrize(("split", "spread"), [*SPREADS, (lambda t, k: 2, 6)])
def test_in_python(split, spread):
    for cost, value in (("linear", spread), ("quadratic", Fraction(spread**2, 2))):
        assert objective(Problem([list(STEPS)], fixed=STEPS, cost=cost, split=split)) == value
        assert objective(read_problem("e.txt", fixed=STEPS, cost=cost, split=split)) == value


@pytest.mark.parametrize(("split", "spread"), SPREADS)
def test_as_flags(cli, split, spread):
    flags = ["--fixed", "steps.csv", "--cost", "linear", *(["--split", split] if split else [])]
    assert cli("convert", "e.txt", *flags, "-o", "p.json").code == 0
    for call in (["e.txt", *flags], ["p.json"], ["p.json", *flags[2:]]):
        found = json.loads(cli("check", *call, "c.json", "--json").out)
        assert Fraction(found["upper"]) == pytest.approx(spread, rel=1e-5)  # as printed


def test_a_counted_edge_takes_names():
    assert objective(Problem([Counted(list(STEPS), [1, 2, 2])], fixed=STEPS, cost="linear")) == 5


def test_a_file_keeps_its_own(cli):
    assert objective(read_problem("both.json")) == 4
    assert objective(read_problem("both.json").replace(demand={"d": 1})) == 4
    assert "with      the linear cost, 1 counted edge, 4" in cli("check", "both.json", "c.json").out


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("solve both.json --cost quadratic", "the problem file has the linear cost"),
        ("gate both.json --cost quadratic --x steps.csv", "the problem file has the linear cost"),
        ("check both.json c.json --split clique", "other splits"),
        ("solve both.json --split 1", "other splits"),
        ("solve e.txt --pair a b --split 0.5", "star, clique or a number"),
        ("solve e.txt --pair a b --split star --directed", "is directed"),
        ("solve e.txt --pair a b --split star --support", "support flows"),
        ("support e.txt --pair a b --cost linear --budget r.txt", "support flows"),
        ("solve A.csv --system --cost linear", "do not apply with --system"),
        ("convert e.txt --split star -o e.hgr", "--split"),
    ],
)
def test_what_does_not_apply_is_refused(cli, call, message):
    done = cli(*call.split())
    assert done.code == 2 and message in done.err and done.err.count("\n") == 1


def test_an_unknown_cost():
    with pytest.raises(InputError, match="'quadratic' or 'linear'"):
        hypercert.Problem([[0, 1]], [1, -1], cost="cubic")
