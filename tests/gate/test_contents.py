"""A verdict is about the caller's files as they are now, and says only what was proved."""

import builtins
import io
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

from hypercert import Problem, gate

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.filterwarnings("ignore:.*none is reused")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")


def write(files, root="cases"):
    for name, text in files.items():
        Path(root, name).parent.mkdir(parents=True, exist_ok=True)
        Path(root, name).write_text(text)


# A unit current along the path 1 - 2 - 3, as a pair of files.
PAIR = {
    "a-nverts.txt": "2\n2\n",
    "a-simplices.txt": "1\n2\n2\n3\n",
    "a-nverts.demand.csv": "1,1\n3,-1\n",
    "a-nverts.x.csv": "1,2\n2,1\n3,0\n",
}
EDGE = {"a.hgr": "1 2\n1 2\n", "a.demand.csv": "1\n-1\n", "a.x.csv": "1\n0\n"}


@pytest.mark.parametrize(
    "change",
    [
        {"a-simplices.txt": "1\n3\n2\n3\n"},
        {"a-nverts.txt": "4\n"},
        {"a-nverts.demand.csv": "1,2\n3,-2\n"},
        {"a-nverts.x.csv": "1,2\n2,2\n3,0\n"},
        {"a-nverts.mass.csv": "1,1\n"},
    ],
)
@pytest.mark.filterwarnings("ignore:.*repeated")
def test_a_resumed_run_sees_a_change_in_any_file(cli, change):
    write(PAIR)
    assert cli("gate", "cases", "--resume", "journal").code == 0
    write(change)
    assert cli("gate", "cases", "--resume", "journal").code == 1


def test_a_resumed_run_sees_other_options_limits_and_shared_files(cli):
    write(EDGE | {"a.x.csv": "1.0001\n0\n"})
    write({"mass.csv": "0\n0\n"}, ".")
    call = ("gate", "cases", "--resume", "journal", "--mass", "mass.csv")
    assert cli(*call).code == 0
    assert cli(*call, "--limit", "pins=1").code == 2
    assert cli(*call, "--rtol", "1e-12").code == cli(*call, "--lambda", 1).code == 1
    write({"mass.csv": "1\n0\n"}, ".")
    assert cli(*call).code == 1


def test_a_resumed_run_judges_nothing_and_says_the_same(cli, monkeypatch):
    write(EDGE | {"a.hgr": "1 2\n1 2 2\n"})
    call = ("gate", "cases", "--resume", "journal", "--json")
    first = cli(*call)
    monkeypatch.setattr("hypercert._gate.cases.files.judge", lambda *_: pytest.fail("judged"))
    assert first.code == 0 and "repeated" in first.err and vars(cli(*call)) == vars(first)


def test_each_file_is_read_once_so_a_change_meanwhile_is_not_recorded_as_judged(cli, monkeypatch):
    write(PAIR | {"a-nverts.x.csv": "1,0\n2,0\n3,0\n"})
    opened, real_open = Counter(), builtins.open

    def open_and_replace(path, *arguments, **settings):
        file = real_open(path, *arguments, **settings)
        if str(path).startswith("cases"):
            opened[Path(path).name] += 1
            write(PAIR, "right")
            os.replace(Path("right", Path(path).name), path)
        return file

    with monkeypatch.context() as patch:
        patch.setattr(builtins, "open", open_and_replace)
        patch.setattr(io, "open", open_and_replace)  # as Path calls it
        assert cli("gate", "cases", "--resume", "journal").code == 1
    assert opened == dict.fromkeys(PAIR, 1)
    assert cli("gate", "cases", "--resume", "journal").code == 0


def test_a_journal_of_the_first_release_opens_and_its_false_pass_is_judged_again(cli, fixtures):
    frozen = fixtures / "journals" / "version-1"
    shutil.copytree(frozen, ".", dirs_exist_ok=True)
    before = Path("journal").read_bytes()
    assert b'"status":"certified"' in before  # From before the simplices changed.
    for _ in range(2):
        assert cli("gate", "cases", "--resume", "journal").code == 1
    assert Path("journal").read_bytes().removeprefix(before).count(b"\n") == 1


@pytest.fixture
def scheduler(tmp_path):
    """The address of a cluster on the loopback interface, whose worker runs in another folder."""
    distributed = pytest.importorskip("distributed")
    (tmp_path / "there").mkdir()
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += ["--host=127.0.0.1", "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += ["--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        paths = {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "solver")])}
        worker = subprocess.Popen(command, cwd=tmp_path / "there", env=os.environ | paths)
        try:
            with distributed.Client(cluster.scheduler_address, set_as_default=False) as client:
                client.wait_for_workers(1, timeout=120)
            yield cluster.scheduler_address
        finally:
            worker.kill()
            worker.wait()


def test_a_worker_in_another_folder_judges_the_callers_files(cli, scheduler, tmp_path):
    shared = {"../demand.csv": EDGE["a.demand.csv"], "a.hgr": EDGE["a.hgr"]}
    write(shared | {"a.x.csv": "0\n0\n"})
    write(shared | {"a.x.csv": "1\n0\n"}, tmp_path / "there" / "cases")
    call = ("gate", "cases", "--demand", "demand.csv", "--resume", "journal")
    assert cli(*call, "--scheduler", scheduler).code == 1
    assert cli(*call).code == 1

    shutil.rmtree(tmp_path / "there" / "cases")
    (tmp_path / "there" / "demand.csv").unlink()
    write(PAIR | {"b.hgr": "1 2\n1 2 2\n", "b.demand.csv": "1\n-1\n", "b.x.csv": "1\n0\n"}, "more")
    there = cli("gate", "more", "--scheduler", scheduler, "--json")
    assert there.code == 0 and json.loads(there.out)["counts"]["certified"] == 2
    assert "repeated" in there.err


def test_junit_cases_have_a_time(cli):
    write(EDGE | {"b.x.csv": "1\n"})
    cli("gate", "cases", "--jobs", 1, "--junit", "gate.xml")
    suite = ElementTree.parse("gate.xml").find("testsuite")
    judged, broken = (float(case.attrib["time"]) for case in suite)
    assert float(suite.attrib["time"]) == judged > 0 == broken


def test_no_report_replaces_the_other_half_of_a_pair(cli):
    write(PAIR)
    assert cli("gate", "cases", "--junit", "cases/a-simplices.txt").code == 2
    assert Path("cases/a-simplices.txt").read_text() == PAIR["a-simplices.txt"]


@pytest.mark.parametrize(("slant", "status"), [("5e-13", "weak"), ("4e-13", "good")])
def test_eta_is_good_only_if_it_would_prove_an_optimal_x(slant, status):
    # OPT = -1/6. Moving t of the current costs the bound 3t²/4, which is 1e-24/6 at t = 4.7e-13.
    problem, share = Problem([[0, 1], [0, 1]], [1, -1], [1, 2]), Fraction(1, 3) + Fraction(slant)
    eta = [share, -share, 1 - share, share - 1]
    assert gate(problem, [0, 0], eta, rtol="1e-24").eta_status == status


def test_the_relative_error_is_said_to_be_the_objectives():
    verdict = gate(Problem([[0, 1, 2]], [1, 1, -2]), [1, 1, 0])
    assert "the objective's relative error is at least 2" in str(verdict)
