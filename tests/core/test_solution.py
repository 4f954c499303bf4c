"""What a solve prints and returns, and what cannot disturb it."""

import csv
import json
from fractions import Fraction as F
from pathlib import Path

import gmpy2
import numpy as np
import pytest

import hypercert
import hypercert_solver
from certify import Certificate, PinVector
from hypercert import Problem

NAMES = ["<b>$a$", "b", "c"]


@pytest.fixture(scope="module")
def problem():
    return Problem([NAMES], dict(zip(NAMES, [1, 1, -2], strict=True)))


def test_a_solution_displays_briefly(problem):
    solution = hypercert.solve(problem, exact=True)
    assert repr(solution) == "<Solution certified: objective -2, gap 0, 3 vertices>"
    assert "status    certified\noptimum   exactly -2" in str(solution)
    assert "&lt;b&gt;$a$" in solution._repr_html_() and NAMES[0] not in solution._repr_html_()
    assert solution.to_pandas()["value"].to_dict() == {NAMES[0]: 2 / 3, "b": 2 / 3, "c": -4 / 3}
    assert len(repr(hypercert.solve(problem, rtol="1e-400"))) < 100


def test_a_support_solution_displays_briefly(problem):
    answer = hypercert.support_query(problem, ["3/2"])
    assert repr(answer) == "<SupportSolution certified: value 3, 3 vertices>"
    assert "value     exactly 3" in str(answer)
    assert answer.to_pandas()["value"].tolist() == [0.5, 0.5, -1]


def test_both_draw_on_the_axes_that_they_are_given(problem):
    from matplotlib.figure import Figure

    for result in (hypercert.solve(problem), hypercert.support_query(problem, [1])):
        ax = Figure().subplots()
        assert result.plot(ax) is ax and ax.has_data()


def test_progress_is_a_line_or_a_callback(problem, capsys):
    steps = []
    solution = hypercert.solve(problem, progress=steps.append)
    assert steps and tuple(steps) == solution.history and not capsys.readouterr().err
    assert hypercert.solve(problem, progress=True) and "solve" in capsys.readouterr().err


@pytest.mark.parametrize(
    "context",
    [
        gmpy2.context(trap_divzero=True, trap_inexact=True, trap_underflow=True),
        gmpy2.context(precision=2, round=gmpy2.RoundDown, rational_division=True),
        gmpy2.ieee(64),
    ],
    ids=["traps", "coarse", "ieee"],
)
def test_the_callers_arithmetic_settings_change_nothing(problem, context):
    def answers():
        return [
            list(hypercert.solve(problem, rtol="1e-400").certificate.x),
            hypercert.solve(problem, paper_exponent=30).verdict.allowed,
            hypercert.support_query(problem, ["1e-400"]).value,
        ]

    expected = answers()
    with context, np.errstate(all="raise"):
        assert answers() == expected
        assert gmpy2.get_context().emax == context.emax and np.geterr()["under"] == "raise"


@pytest.mark.parametrize("saved", ["x.csv", "x.npy"])
@pytest.mark.parametrize(("term", "key"), [("--lambda", "distance"), ("--mass", "error_bar")])
def test_the_printed_bound_covers_the_saved_x(cli, tmp_path, monkeypatch, saved, term, key):
    """Two vertices of degree 1 and total mass 3, with demands 1 and 2: x = (1/3, 2/3)."""
    monkeypatch.chdir(tmp_path)
    Path("h.hgr").write_text("2 2\n1\n2\n")
    Path("s.txt").write_text("1\n2\n")
    flags = ("--demand", "s.txt", term, 3, "--rtol", "1e-30", "--save-x", saved, "--json")
    bound = F(json.loads(cli("solve", "h.hgr", *flags).out)[key])
    if saved == "x.npy":
        x = map(F, np.load(saved))
    else:
        x = [F(row["value"]) for row in csv.DictReader(Path(saved).read_text().splitlines())]
    errors = [(found - true) ** 2 for found, true in zip(x, [F(1, 3), F(2, 3)], strict=True)]
    assert (sum(errors) if key == "distance" else max(errors)) <= bound**2 < F("1e-28")


@pytest.mark.parametrize(
    ("x", "advice"), [(F(1, 2) + F(1, 10**900), "--rtol 1e-1799"), (F(0), "--atol 1e0")]
)
def test_a_loose_solve_is_short_and_names_a_tolerance(cli, tmp_path, monkeypatch, x, advice):
    monkeypatch.chdir(tmp_path)
    Path("e.txt").write_text("a b\n")
    stuck = Certificate([x, -x], PinVector([0, 0], [0, 1], [1, -1]))
    monkeypatch.setattr(hypercert_solver, "proposals", lambda *_, **__: [("stuck", stuck)])
    call = ("solve", "e.txt", "--pair", "a", "b")
    done = cli(*call, "--exact")
    assert done.code == 3 and advice in done.out and max(map(len, done.out.splitlines())) <= 100
    assert cli(*call, *advice.split()).code == 0


def test_a_proof_that_cannot_be_written_costs_no_solve(problem, tmp_path, monkeypatch):
    monkeypatch.setattr(hypercert_solver, "proposals", None)
    with pytest.raises(hypercert.InputError, match="cannot write it"):
        hypercert.solve(problem, proof=tmp_path / "absent" / "proof.zip")


def test_a_solve_that_fails_leaves_no_proof(tmp_path):
    runaway = Problem([hypercert.Directed(["a"], ["b"])], {"a": -1, "b": 1})
    with pytest.raises(hypercert.InfeasibleError):
        hypercert.solve(runaway, proof=tmp_path / "proof.zip")
    assert not list(tmp_path.iterdir())
