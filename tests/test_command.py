"""``solve``, ``check`` and ``support`` as a user runs them."""

import json
import os
import subprocess
import sys
from fractions import Fraction

import pytest

from hypercert import _core
from hypercert._cli._parser import COMMANDS


@pytest.fixture
def path(tmp_path, monkeypatch):
    """Two edges in series, of weights 2 and 3: R(1, 4) = 5/6, so OPT = −5/12."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "h.hgr").write_text("2 4 1\n2 1 2 3\n3 3 4\n")
    return ("h.hgr", "--pair", 1, 4)


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=False)


def test_solve_then_check_here_and_in_the_checker_alone(cli, path):
    solved = json.loads(cli("solve", *path, "-o", "c.json", "--support", "--json").out)
    assert Fraction(solved["lower"]) <= Fraction(-5, 12) <= Fraction(solved["upper"])
    assert (solved["status"], solved["support"], solved["violations"]) == ("certified", True, [])
    assert cli("convert", *path, "-o", "p.json").code == 0
    alone = json.loads(python("-m", "certify", "p.json", "c.json", "--json").stdout)
    checked = json.loads(cli("check", *path, "c.json", "--json").out)
    assert alone.items() <= checked.items() and alone.items() <= solved.items()


def test_each_verdict_has_its_exit_code(cli, path):
    assert cli("solve", *path, "-o", "c.json").code == 0
    assert cli("check", *path, "c.json", "--rtol", "1e-99").code == 3
    rejected = cli("check", "h.hgr", "--pair", 2, 4, "c.json")
    assert rejected.code == 1 and "balance at vertex '2'" in rejected.out
    assert cli("check", *path, "h.hgr").code == 2


def test_the_exact_optimum_is_a_fraction(cli, path):
    assert "exactly -5/12" in cli("solve", *path, "--exact").out
    found = json.loads(cli("solve", *path, "--exact", "--json").out)
    assert (found["gap"], found["optimum"]) == ("0", "-5/12")


def test_a_gap_below_any_float_is_printed(cli, path):
    found = json.loads(cli("solve", *path, "--atol", "1e-400", "--json").out)
    assert 0 < Fraction(found["gap"]) <= Fraction("1e-400")
    assert Fraction(found["upper"]) - Fraction(found["lower"]) < Fraction("1e-399")


def test_saved_potentials_pass_the_gate(cli, path):
    assert cli("solve", *path, "--save-x", "x.csv").code == 0
    assert cli("gate", *path, "--x", "x.csv", "--rtol", "1e-9").code == 0


def test_a_support_query_never_passes_for_a_solution(cli, path, tmp_path):
    (tmp_path / "r.txt").write_text("1/2\n4\n")
    (tmp_path / "other.txt").write_text("1/2\n5\n")
    assert "exactly 9/2" in cli("support", *path, "--budget", "r.txt", "-o", "q.json").out
    assert cli("check", *path, "q.json", "--budget", "r.txt").code == 0
    assert cli("check", *path, "q.json", "--budget", "other.txt").code == 1
    assert cli("check", *path, "q.json").code == 2
    assert cli("check", *path, "q.json", "--budget", "r.txt", "--rtol", "1").code == 2


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--exact", "--rtol", "1e-3"], "only one of"),
        (["--rtol", "1e"], "not a number"),
        (["--x", "x.csv"], "unrecognized"),
        (["-o", "nowhere/c.json"], "folder does not exist"),
        (["-o", "c.json", "--save-x", "x.xlsx"], "values are written as"),
        (["-o", "h.hgr"], "also an input"),
        (["--limit", "pins=2"], "--limit pins=N"),
    ],
)
def test_a_bad_call_is_explained(cli, path, flags, message):
    done = cli("solve", *path, *flags, "--json")
    assert done.code == 2 and message in done.err and "Traceback" not in done.err
    assert json.loads(done.out)["status"] == "error" and os.listdir() == ["h.hgr"]


def test_a_fault_of_ours_is_not_a_verdict(cli, path, monkeypatch):
    monkeypatch.setattr(_core, "solve", lambda *_, **__: 1 / 0)
    done = cli("solve", *path)
    assert done.code == 4 and "ZeroDivisionError" in done.err


def test_an_interrupt_while_writing_keeps_the_old_file(cli, path, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(os, "fsync", interrupt)
    assert cli("solve", *path, "-o", "c.json").code == 130
    assert (
        sorted(os.listdir()) == ["c.json", "h.hgr"] and (tmp_path / "c.json").read_text() == "old"
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples_and_loads_nothing_heavy(command):
    done = python("-X", "importtime", "-m", "hypercert", command, "--help")
    assert done.returncode == 0 and f"  hypercert {command} " in done.stdout
    assert "numpy" not in done.stderr and "gmpy2" not in done.stderr


def test_check_loads_no_solver_and_no_optional_library(cli, path):
    assert cli("solve", *path, "-o", "c.json").code == 0
    script = (
        "import sys, numpy, gmpy2; before = set(sys.modules); from hypercert._cli import main;"
        "main(); new = {name.split('.')[0] for name in set(sys.modules) - before};"
        "print(*sorted(new - sys.stdlib_module_names - {'numpy'}), file=sys.stderr)"
    )
    done = python("-c", script, "check", *map(str, path), "c.json")
    assert "certified" in done.stdout and done.stderr.split() == ["certify", "hypercert"]


def test_a_users_own_solver_module_hides_nothing_and_is_not_hidden(path, tmp_path):
    (tmp_path / "solver.py").write_text("MINE = 'mine'\n")
    script = (
        "import hypercert; p = hypercert.Problem([[0, 1, 2]], [1, 1, -2]);"
        "print(hypercert.solve(p).verdict.status); import solver; print(solver.MINE)"
    )
    assert python("-c", script).stdout.split() == ["certified", "mine"]
