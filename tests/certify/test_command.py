"""`python -m certify`, what it prints, and the fixtures."""

import errno
import io
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from gmpy2 import mpq

import certify.__main__ as command
from certify import check_support, dumps, load_certificate, load_problem, load_support
from certify.internal import describe, interval, summary

from . import cases

ROOT = Path(__file__).resolve().parents[2]
VALID, INVALID, MALFORMED = (ROOT / "fixtures" / name for name in ("valid", "invalid", "malformed"))
EDGE = [VALID / "edge.problem.json", VALID / "edge.certificate.json"]


def with_its_problem(path):
    """A fixture's name starts with that of the valid problem that it belongs to."""
    return [VALID / f"{path.name.split('.')[0]}.problem.json", path]


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = command.main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return code, json.loads(out) if "--json" in arguments else out, err

    return run


@pytest.mark.parametrize(
    ("name", "optimum", "support_value"),
    [
        ("edge", "-2", None),
        ("counted", "-0.5", None),
        ("empty", "0", None),
        ("path", "-0.75", None),
        ("path.support", "-0.75", "3/2"),
        ("regularized", "-0.2", None),
        ("regularized.support", "-0.2", "2/5"),
    ],
)
def test_valid_fixtures(run, name, optimum, support_value):
    code, found, _ = run(*with_its_problem(VALID / f"{name}.certificate.json"), "--json")
    assert code == 0
    assert found == {
        "status": "certified",
        "lower": optimum,
        "upper": optimum,
        "gap": "0",
        "violations": [],
        "support": support_value is not None,
        "support_value": support_value,
    }


def test_the_frozen_sample_of_version_2(run):
    """Conductances of 1, 2 and 1/2 in series under a unit of potential: the energy is ½ · 2/7."""
    code, out, _ = run(*with_its_problem(VALID / "general.certificate.json"))
    assert code == 0 and "optimum   exactly 1/7\n" in out


def test_the_frozen_samples_of_a_cut_and_its_bars(run):
    """Of the four sets, {0, 1, 2} alone has a cut of 1: it takes one pin off the wide edge."""
    code, out, _ = run(*with_its_problem(VALID / "cut.certificate.json"), "--xtol", "0")
    assert code == 0 and "optimum   exactly 1\n" in out and "x error   0 (the" in out
    assert run(*EDGE, "--xtol", "9")[0] == 3


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_full_standard_output_is_no_verdict(flags):
    with open("/dev/full", "w") as full:
        words = [sys.executable, "-m", "certify", *EDGE, *flags]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True, cwd=ROOT)
    assert done.returncode == 2
    assert done.stderr == "error: standard output: cannot write it: No space left on device\n"


def test_output_that_fails_only_when_it_is_flushed_is_no_verdict(monkeypatch, capsys):
    class Full(io.StringIO):
        def flush(self):
            raise OSError(errno.ENOSPC, "full")

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Full())
        assert command.main(list(map(str, EDGE))) == 2 and sys.stdout is None
    assert capsys.readouterr().err == "error: standard output: cannot write it: full\n"


def test_the_frozen_support_query():
    problem, answer = (
        load_problem(VALID / "path.problem.json"),
        load_support(VALID / "path.query.json"),
    )
    assert check_support(problem, answer, [1, "1/2"]).value == Fraction(3, 2)


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("edge.problem", load_problem),
        ("regularized.problem", load_problem),
        ("general.problem", load_problem),
        ("cut.problem", load_problem),
        ("counted.problem", load_problem),
        ("cut.certificate", load_certificate),
        ("edge.certificate", load_certificate),
        ("path.support.certificate", load_certificate),
        ("path.query", load_support),
    ],
)
def test_each_version_is_still_written_as_it_was_frozen(name, load):
    path = VALID / f"{name}.json"
    assert dumps(load(path)) == path.read_text().rstrip()


@pytest.mark.parametrize("path", sorted(INVALID.glob("*.json")), ids=lambda path: path.stem)
def test_invalid_fixtures(run, path):
    """Each file's "meta" lists its violations, worked out without the checker."""
    code, found, _ = run(*with_its_problem(path), "--json")
    expected = json.loads(path.read_text())["meta"]["violations"]
    assert (code, found["status"]) == ((1, "rejected") if expected else (3, "loose"))
    rows = [
        [v["condition"], v.get("edge"), v.get("vertex"), v["residual"]] for v in found["violations"]
    ]
    assert sorted(rows, key=str) == sorted(expected, key=str)


def test_every_documented_condition_has_an_invalid_fixture():
    page = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8")
    section = page.split("## Conditions")[1].split("\n## ")[0]
    documented = {line.split("`")[1] for line in section.splitlines() if line.startswith("| `")}
    assert documented | {"loose"} == {path.name.split(".")[1] for path in INVALID.glob("*.json")}


def test_malformed_fixtures(run):
    messages = dict(
        line.split(": ", 1) for line in (MALFORMED / "errors.txt").read_text().splitlines()
    )
    assert set(messages) == {path.name for path in MALFORMED.glob("*.json")}
    for name, message in messages.items():
        path = MALFORMED / name
        files = [path, EDGE[1]] if name.startswith("problem.") else with_its_problem(path)
        code, out, err = run(*files)
        assert (code, out) == (2, "") and err.startswith("error: ") and message in err, name


def test_flags(run):
    files = with_its_problem(INVALID / "edge.loose.json")
    assert run(*files)[:2] == (
        3,
        "status    loose\noptimum   in [-2, -1.5]\ngap       0.5 (the tolerance allows 1.5e-9)\n",
    )
    assert [run(*files, flag, "0.4")[0] for flag in ("--rtol", "--atol")] == [0, 3]
    assert run(*files, "--atol", "0.5")[0] == 0
    code, found, err = run(*files, "--limit", "pins=2", "--limit", "edges=9", "--json")
    assert code == 2 and "pins=2" in found["error"] and err == f"error: {found.pop('error')}\n"
    nothing = dict.fromkeys(["lower", "upper", "gap"])
    assert found == {"status": "error", "support": False, "violations": [], **nothing}


@pytest.mark.parametrize("flag", ["--support", "--js", "--rtol"])
def test_a_flag_that_does_not_apply_is_an_error(run, flag):
    with pytest.raises(SystemExit, match="2"):
        run(*EDGE, flag)


@pytest.mark.parametrize(
    ("fault", "code", "message"),
    [
        (ZeroDivisionError, 4, "a fault in certify: ZeroDivisionError()"),
        (MemoryError, 2, "out of memory"),
        (KeyboardInterrupt, 130, "interrupted"),
    ],
)
def test_a_fault_never_reads_as_a_verdict(run, monkeypatch, fault, code, message):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(command, "check", fail)
    assert run(*EDGE) == (code, "", f"error: {message}\n")


def test_it_runs_alone_and_the_same_without_asserts():
    files = with_its_problem(INVALID / "edge.balance.json")
    arguments = [sys.executable, "-O", "-X", "importtime", "-m", "certify", *files]
    done = subprocess.run(arguments, capture_output=True, text=True, cwd=ROOT)
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "gmpy2" in loaded and not loaded & {"solver", "hypercert", "scipy", "numba"}
    assert done.returncode == 1 and "violated  balance" in done.stdout


def test_a_closed_pipe_does_not_read_as_a_verdict():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as closed:
        arguments = [sys.executable, "-u", "-m", "certify", *EDGE, "--json"]
        assert subprocess.run(arguments, stdout=closed, cwd=ROOT).returncode == -signal.SIGPIPE


def test_every_fixture_gets_the_same_verdict_without_asserts(run):
    paths = [*VALID.glob("*.certificate.json"), *INVALID.glob("*.json"), *MALFORMED.glob("edge.*")]
    calls = [[*map(str, with_its_problem(path)), "--json"] for path in paths]
    script = f"from certify.__main__ import main\nfor call in {calls!r}: main(call)"
    done = subprocess.run([sys.executable, "-OO", "-c", script], capture_output=True, cwd=ROOT)
    assert list(map(json.loads, done.stdout.splitlines())) == [run(*call)[1] for call in calls]


@pytest.mark.parametrize(
    ("lower", "upper", "shown"),
    [
        (None, None, (None, None)),
        (mpq(-2, 3), None, ("-0.66666666666666666667", None)),
        (None, mpq(-2, 3), (None, "-0.66666666666666666666")),
        (mpq(1, 3), mpq(1, 3), ("0.33333333333333333333", "0.33333333333333333334")),
        (mpq(-2, 3), mpq(-1, 3), ("-0.666667", "-0.333333")),
        (mpq(-100, 3), mpq(-100, 3) + mpq(1, 10**8), ("-33.33333333334", "-33.33333332333")),
        (mpq(-1, 3), mpq(0), ("-0.333334", "0")),
        (mpq(-100, 3), mpq(-100, 3) + mpq(1, 10**3), ("-33.333334", "-33.332333")),
        (mpq(0), mpq(1, 3), ("0", "0.333334")),
    ],
)
def test_bounds_are_rounded_outward_and_show_the_gap(lower, upper, shown):
    assert interval(lower, upper) == shown


def one_edge(x, flow=1, names=2, **tolerances):
    problem = {"vertices": names, "edges": [[0, 1]], "demand": [1, -1]}
    eta = cases.pin_vector([(0, 0, flow), (0, 1, -flow)])
    return cases.check(problem, {"x": x, "eta": eta}, **tolerances)


def test_a_gap_below_every_float_is_printed():
    half = Fraction(1, 2) + Fraction(1, 3 * 10**200)  # The gap is (2/3·10⁻²⁰⁰)²/2.
    verdict = one_edge([half, -half], atol="2/3")
    found = summary(verdict)
    assert found["gap"] == "2.223e-401"
    assert 0 < Fraction(found["upper"]) - Fraction(found["lower"]) < Fraction("2.3e-401")
    assert describe(verdict)[2] == "gap       2.223e-401 (the tolerance allows 0.6666)"


def test_a_long_optimum_is_shown_as_an_interval():
    verdict = cases.check(*cases.solved([[0, 1]], [Fraction(1, 3**200)], 0, [1, 0]))
    assert describe(verdict)[1].startswith("optimum   in [-1.882430974")
    assert describe(verdict)[3] == "support   flow and potentials are feasible and complementary"
    assert describe(one_edge([0.5, -0.5]))[1] == "optimum   exactly -1/2"


def test_violations_in_words_and_as_json():
    assert describe(one_edge([1, 0], names=["a\x1b", "b"])) == [
        "status    rejected",
        "optimum   in [-0.5, unproved]",
        r"violated  x_centred at vertex 'a\x1b' (position 0): off by 1",
    ]
    verdict = one_edge([0, 0], flow=1 + Fraction(1, 3**200), names=[7, 8])
    assert describe(verdict)[1:3] == [
        "optimum   in [unproved, 0]",
        "violated  balance at vertex '7' (position 0): off by about 3.76487e-96",
    ]
    assert summary(verdict)["gap"] is summary(verdict)["lower"] is None
    assert summary(verdict)["violations"][1] == {
        "condition": "balance",
        "vertex": 1,
        "name": "8",
        "residual": f"-1/{3**200}",
    }
    assert not describe(one_edge([1, 0], flow=2))[1].startswith("optimum")


def test_a_violation_at_an_edge_has_no_vertex(run):
    out = run(*with_its_problem(INVALID / "path.slackness_mass.json"))[1]
    assert out.endswith("\nviolated  slackness_mass at edge 0: off by 1\n")


def test_the_ground_has_a_name():
    problem, certificate = cases.sample(1)
    certificate["support"]["potential"]["vertex"][-1] += 1000
    lines = describe(cases.check(problem, certificate))
    assert (
        "violated  potential_plus at edge 5 at vertex '(ground)' (position 7): off by -997" in lines
    )


@pytest.mark.parametrize(
    ("n", "last"), [(10, "violated  x_isolated"), (11, "          and 1 more")]
)
def test_ten_violations_are_shown(n, last):
    problem = {"vertices": n, "edges": [], "demand": [0] * n}
    lines = describe(cases.check(problem, {"x": [1] * n, "eta": cases.pin_vector([])}))
    assert len(lines) == 2 + n and lines[-1].startswith(last)


def test_output_is_ascii(run, tmp_path):
    problem = {"vertices": ["é", "b", "c"], "edges": [[0, 1, 2]], "demand": [2, 0, -2]}
    (tmp_path / "p.json").write_text(cases.text("problem", problem))
    assert r"vertex '\xe9'" in run(tmp_path / "p.json", EDGE[1])[1]
