"""``hypercert fuzz`` on solvers that misbehave, each in a real process."""

import json
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import pytest

import certify
import hypercert
from hypercert._fuzz.targets import Command

GRAPHS = ("--max-edge-size", 2, "--max-scale", 1, "--max-spread", 8)
LAPLACIAN = """
import numpy as np

def potentials(n, edges, weights, demand, lam):
    matrix = np.zeros((n, n))
    for edge, weight in zip(edges, weights):
        row = np.zeros(n)
        row[edge[0]] += 1
        row[edge[-1]] -= 1
        matrix += weight * np.outer(row, row)
        matrix[edge, edge] += lam * weight
    return np.linalg.lstsq(matrix, np.array(demand, float), rcond=1e-12)[0]

def right(p):
    return potentials(p.n, p.edges, p.weights_array, p.demand_array, p.lam_float)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("laplacian.py").write_text(LAPLACIAN)
    return tmp_path


def solver(body):
    """A solver.py that is right on graphs, but runs ``body`` once there are two edges."""
    Path("solver.py").write_text(
        "import ctypes, os, subprocess, sys, time, hypercert\nfrom laplacian import right\n"
        "print('loading')\n"
        f"def solve(problem):\n    x = right(problem)\n    if problem.m > 1:\n        {body}\n"
        "    return x\n"
    )
    return "--solver", "solver.py:solve"


def fuzz(cli, *arguments):
    result = cli("fuzz", *arguments, *GRAPHS, "--seed", 3, "--json")
    return result.code, json.loads(result.out)


def gone(pid_file):
    def running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    pids = [int(pid) for pid in Path(pid_file).read_text().split()]
    for _ in range(1000):
        if not any(map(running, pids)):
            return bool(pids)
        time.sleep(0.01)
    return False


@pytest.mark.parametrize(
    ("body", "kind", "words"),
    [
        ("input()", "crash", "EOFError"),
        ("sys.exit(0)", "crash", "SystemExit"),
        ("x[0] = float('nan')", "nan", "not a finite number"),
        ("x = x[1:]", "malformed", "value"),
        ("x = object()", "malformed", "neither x nor (x, eta)"),
    ],
)
def test_a_failure_is_found_and_shrunk(cli, body, kind, words):
    code, found = fuzz(cli, *solver(body))
    finding = found["finding"]
    assert (code, found["status"], finding["kind"]) == (1, "rejected", kind)
    assert words in finding["message"] and finding["repeats"]
    assert hypercert.read_problem(finding["files"]["problem"]).m == 2


@pytest.mark.parametrize(
    ("body", "words"), [("os._exit(0)", "code 0"), ("ctypes.string_at(0)", "SIGSEGV")]
)
def test_a_process_that_dies(cli, body, words):
    code, found = fuzz(cli, *solver(body), "--max-edges", 2, "--max-vertices", 2, "--unweighted")
    assert (code, found["finding"]["kind"]) == (1, "crash") and words in found["finding"]["message"]


HANG = (
    "child = subprocess.Popen(['sleep', '600']); "
    "print(os.getpid(), child.pid, file=open('pids', 'a'), flush=True); time.sleep(600)"
)


def test_a_hang_is_a_finding_and_leaves_nothing_running(cli):
    solver(HANG)
    Path("two.json").write_text(certify.dumps(certify.Problem([[0, 1], [0, 1]], [1, -1])))
    options = ("--solver", "solver.py:solve", "--replay", "two.json", "--timeout", 2, "--json")
    result = cli("fuzz", *options)
    code, found = result.code, json.loads(result.out)
    assert (code, found["finding"]["kind"]) == (1, "hang") and gone("pids")


def cancel(arguments, number):
    """Run Python until the solver hangs, and then send it a signal."""
    with subprocess.Popen([sys.executable, *arguments], stderr=subprocess.DEVNULL) as process:
        while process.poll() is None and not (Path("pids").exists() and Path("pids").read_text()):
            time.sleep(0.05)
        process.send_signal(number)


def test_a_cancelled_run_stops_its_command():
    command = "sleep 600 & echo $! > pids; wait # {problem} {x}"
    cancel(["-m", "hypercert", "fuzz", "--command", command], signal.SIGTERM)
    assert gone("pids")


def test_so_does_one_that_is_cancelled_while_the_command_starts(monkeypatch):
    class Interrupted(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            Path("pids").write_text(str(self.pid))
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    with pytest.raises(KeyboardInterrupt):
        Command("sleep 60 # {problem} {x}").call(certify.Problem([[0], [1]], [0, 0]), 60)
    assert gone("pids")


def test_a_function_does_not_outlive_a_killed_fuzzer():
    solver(HANG)
    code = (
        "import certify; from hypercert._fuzz.targets import Function; "
        "Function('solver.py:solve').call(certify.Problem([[0], [1]], [0, 0]), 600)"
    )
    cancel(["-c", code], signal.SIGKILL)
    assert gone("pids")


def test_a_noisy_right_solver_passes_and_nothing_is_left_behind(cli, folder):
    noise = "print('{' * 100_000); os.write(1, b'\\xff'); x = (x, [float('nan')])"
    code, found = fuzz(cli, *solver(noise), "--examples", 25)
    assert (code, found["status"], found["examples"]) == (0, "certified", 25)
    assert found["weak_eta"] > 0
    assert sorted(path.name for path in folder.iterdir()) == ["laplacian.py", "solver.py"]


def test_a_finding_is_saved_with_the_right_answer_and_replays(cli):
    call = ("fuzz", *solver("x = -x"), *GRAPHS, "--seed", 3)
    result = cli(*call, "--out", "my 'finds'")
    (problem,) = Path("my 'finds'").glob("case-????????.json")
    assert result.code == 1 and "opposite sign" in result.out
    assert cli("gate", problem, "--x", problem.with_suffix(".x.csv")).code == 1
    assert cli("gate", problem, "--x", problem.with_suffix(".answer.csv")).code == 0
    assert cli("check", problem, problem.with_suffix(".certificate.json")).code == 0
    assert cli("gate", problem.parent).out.endswith("1 case: 1 rejected\n")

    (replay,) = (shlex.split(line)[2:] for line in result.out.splitlines() if line[:6] == "replay")
    assert cli(*replay).code == 1
    solver("pass")
    assert cli(*replay).code == 0


def test_a_solver_inside_a_package(cli):
    Path("mine").mkdir()
    Path("mine/__init__.py").write_text("")
    Path("mine/core.py").write_text(LAPLACIAN)
    Path("mine/solver.py").write_text("from .core import right")
    for spec in ("mine/solver.py:right", "mine.solver:right"):
        assert fuzz(cli, "--solver", spec, "--examples", 3)[0] == 0


def test_a_solver_py_that_calls_our_solver(cli):
    assert fuzz(cli, *solver("x = hypercert.solve(problem).x"), "--examples", 8)[0] == 0


def test_a_command_with_awkward_paths(cli, folder, monkeypatch):
    (scratch := folder / "a b;$(touch oops)'").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    Path("main.py").write_text(
        "import json, sys, numpy, laplacian\np = json.load(open(sys.argv[1]))\nprint('hello')\n"
        "x = laplacian.potentials(*map(p.get, 'vertices edges weights demand lambda'.split()))\n"
        "numpy.save(sys.argv[2], x)\n"
    )
    command = f"{shlex.quote(sys.executable)} main.py {{problem}} '{{x}}'"
    assert fuzz(cli, "--command", command, "--examples", 4)[0] == 0
    assert not Path("oops").exists() and not any(scratch.iterdir())


@pytest.mark.parametrize(
    ("command", "kind"),
    [
        ("echo why >&2; exit 3", "crash"),
        ("true", "malformed"),
        ("echo nan > {x}", "nan"),
        ("echo 1 2 x3 y4 > {x}", "malformed"),
        ("sleep 600 & echo $! >> pids; wait", "hang"),
    ],
)
def test_a_command_that_fails(cli, command, kind):
    seconds = 0.3 if kind == "hang" else 60
    code, found = fuzz(cli, "--command", f"{command} # {{problem}} {{x}}", "--timeout", seconds)
    assert (code, found["finding"]["kind"]) == (1, kind)
    assert found["finding"]["output"] == ("why\n" if kind == "crash" else "")
    assert kind != "hang" or gone("pids")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--solver", "laplacian.py"], "FILE.py:FUNC"),
        (["--solver", "none.py:solve"], "no file"),
        (["--solver", "laplacian.py:solve"], "has no attribute 'solve'"),
        (["--command", "cat {problem}"], "{x}"),
        (["--command", "./none {problem} {x}"], "cannot be run"),
        (["--solver", "laplacian.py:right", "--examples", "0"], "--examples"),
        (["--solver", "laplacian.py:right", "--timeout", "nan"], "--timeout"),
        (["--solver", "laplacian.py:right", "--max-spread", "1e13"], "--max-spread"),
        (
            ["--solver", "laplacian.py:right", "--out", "laplacian.py/x"],
            "laplacian.py/x: cannot write",
        ),
        (["--solver", "laplacian.py:right", "--replay", "p.json", "--seed", "1"], "do not apply"),
    ],
)
def test_bad_calls(cli, arguments, words):
    result = cli("fuzz", *arguments)
    assert result.code == 2 and words in result.err


def test_a_worker_loads_no_slow_library():
    """It starts afresh after every crash and hang, and so at every step of shrinking one."""
    code = "import sys, hypercert._fuzz.worker; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "numpy" in loaded
    assert not loaded & {"hypothesis", "numba", "scipy", "loky", "distributed", "openpyxl", "tqdm"}
