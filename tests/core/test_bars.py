"""Bounds at every vertex, as the user asks for them and reads them."""

import csv
import json
from fractions import Fraction

import numpy as np
import pytest

import certify
import hypercert
from hypercert import Directed, InputError, Problem, solve
from hypercert._core import may_vary, potentials_scene

# One unit flows from a to d: x is 2, 1 and 0 at a, c and d, and b may lie anywhere from 1 to 2.
FREE = ("e.txt", "--demand", "load.csv", "--fixed", "ground.csv")
THIRDS = ("path.txt", "--fixed", "ends.csv")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.txt").write_text("a b c\nc d\n")
    (tmp_path / "path.txt").write_text("a b\nb c\nc d\n")
    (tmp_path / "load.csv").write_text("name,value\na,1\n")
    (tmp_path / "ground.csv").write_text("name,value\nd,0\n")
    (tmp_path / "ends.csv").write_text("name,value\na,1\nd,0\n")


def saved(path="x.csv"):
    with open(path) as file:
        return [
            [Fraction(row[key]) for key in ("lower", "value", "upper")]
            for row in csv.DictReader(file)
        ]


def test_bars_are_saved_and_what_is_not_pinned_down_is_said(cli):
    done = cli("solve", *FREE, "--bars", "--save-x", "x.csv")
    assert done.code == 0 and "at 1 of 4 vertices; there the minimizer may not be" in done.out
    for (lower, x, upper), (least, most) in zip(
        saved(), [(2, 2), (1, 2), (1, 1), (0, 0)], strict=True
    ):
        assert least - 1e-3 < lower <= min(least, x) <= max(most, x) <= upper < most + 1e-3


def test_xtol_is_loose_where_x_is_not_unique(cli):
    done = cli("solve", *FREE, "--xtol", "1e-6", "--json")
    found = json.loads(done.out)
    assert (done.code, found["x_wide_vertices"], found["x_error_vertex"]) == (3, 1, "b")
    assert 0.5 <= float(found["x_error_at_most"]) <= 1.001 and "--xtol 1e" in found["advice"]


@pytest.mark.parametrize("xtol", ["1e-10", "1e-40"])
def test_the_saved_x_and_the_saved_proof_keep_xtol(cli, xtol):
    flags = ("--save-x", "x.csv", "-o", "c.json", "--proof", "p.zip", "--json")
    found = json.loads(cli("solve", *THIRDS, "--xtol", xtol, *flags).out)
    assert found["status"] == "certified" and Fraction(found["x_error_at_most"]) <= Fraction(xtol)
    for (lower, x, upper), thirds in zip(saved(), (3, 2, 1, 0), strict=True):
        assert abs(x - Fraction(thirds, 3)) <= Fraction(found["x_error_at_most"])
        assert lower <= Fraction(thirds, 3) <= upper <= lower + 3 * Fraction(xtol)
    assert cli("check", *THIRDS, "c.json", "--xtol", xtol).code == cli("verify", "p.zip").code == 0
    assert cli("check", *THIRDS, "c.json", "--xtol", "1e-300").code == 3


def test_floats_that_would_miss_xtol_are_warned_of(cli):
    assert "may miss" in cli("solve", *THIRDS, "--xtol", "1e-40", "--save-x", "x.npy").err


def test_a_certificate_with_no_bars_is_loose(cli):
    assert cli("solve", *THIRDS, "-o", "c.json").code == 0
    done = cli("check", *THIRDS, "c.json", "--xtol", "1")
    assert done.code == 3 and "solve --bars" in done.out


def test_an_x_that_is_shown_with_no_bars_has_its_caveat(cli):
    caveat = "may not be unique"
    assert caveat in cli("solve", *FREE, "--save-x", "x.csv").out
    assert caveat not in cli("solve", *THIRDS, "--save-x", "x.csv").out
    assert json.loads(cli("solve", *FREE, "--json").out)["x_may_vary"]
    problem = hypercert.read_problem("e.txt", "load.csv", fixed="ground.csv")
    assert caveat in solve(problem)._repr_html_()
    assert potentials_scene(solve(problem)).title == "Potentials (perhaps not unique)"
    assert potentials_scene(solve(problem, bars=True)).title == "Potentials (1 not pinned down)"


@pytest.mark.parametrize(
    ("edges", "terms", "varies"),
    [
        ([[0, 1], [1, 2]], {}, False),
        ([[0, 1], [1, 2]], {"fixed": {0: 1}, "at_least": 0}, False),
        ([[0, 1], [1, 2]], {"at_least": 0}, True),
        ([[0, 1], [1, 2]], {"fixed": {0: 1, 2: 0}, "cost": "linear"}, True),
        ([[0, 1], Directed([1], [2])], {}, True),
        ([[0, 1, 2]], {}, True),
        ([[0, 1, 2]], {"lam": 1}, False),
    ],
)
def test_which_problems_may_have_several_minimizers(edges, terms, varies):
    assert may_vary(Problem(edges, [0, 0, 0], **terms)) == varies


def test_in_python():
    problem = hypercert.read_problem("path.txt", fixed="ends.csv")
    solution = solve(problem, bars=True)
    exact = np.array([Fraction(k, 3) for k in (3, 2, 1, 0)])
    assert (solution.x_lower <= exact).all() and (exact <= solution.x_upper).all()
    assert all(bar < 1e-11 for bar in solution.verdict.error_bars())
    assert list(solution.to_pandas().columns) == ["value", "lower", "upper"]
    with pytest.raises(InputError, match="bars=True"):
        _ = solve(problem).x_lower


@pytest.mark.parametrize(
    ("value", "lower", "upper"),
    [
        (0, 0, 0),
        ("1/3", 1 / 3, np.nextafter(1 / 3, 1)),
        ("-1e-400", -5e-324, 0),
        ("1e400", np.finfo(float).max, np.inf),
    ],
)
def test_the_floats_are_the_nearest_that_are_still_bounds(value, lower, upper):
    solution = solve(Problem([[0]], fixed={0: value}), bars=True)
    assert (solution.x_lower[0], solution.x_upper[0]) == (lower, upper)


def test_the_solver_is_not_believed(monkeypatch):
    def too_narrow(problem, answer, *_, **__):
        half = certify.Barrier([1, "1/2", "1/2", 0])
        yield certify.Certificate(answer.x, answer.eta, bars=certify.VertexProof(half, half))

    monkeypatch.setattr("hypercert_solver.plain_bars", lambda *_: None)
    monkeypatch.setattr("hypercert_solver.bars_around", too_narrow)
    with pytest.warns(UserWarning, match="no bounds"):
        verdict = solve(hypercert.read_problem("path.txt", fixed="ends.csv"), xtol=1).verdict
    assert verdict.status == "loose" and verdict.enclosure is None


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--pair a d --bars --split clique", "counted edges under the quadratic cost"),
        ("--pair a d --xtol -1", "negative"),
        ("--pair a d --xtol small", "not a number"),
        ("--pair a d --xtol 1 --support", "use --bars"),
        ("--pair a d --xtol 1e-9999 --limit total_bits=1000", "xtol: past the limit"),
    ],
)
def test_what_does_not_apply_is_refused(cli, tmp_path, flags, message):
    (tmp_path / "wide.txt").write_text("a b c d\n")
    done = cli("solve", "wide.txt", *flags.split())
    assert done.code == 2 and message in done.err and done.err.count("\n") == 1
