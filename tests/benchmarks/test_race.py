"""The benchmark's arithmetic and its peers. Nothing here is timed."""

import itertools
from dataclasses import replace

import pytest

import certify
import hypercert
from benchmarks.cases import Case
from benchmarks.qp_peers import clarabel_x, piqp_x
from benchmarks.race import plan, report
from benchmarks.race.pdhg import pdhg_certificate
from benchmarks.race.record import OURS, Job, Result, dumps, load


def test_a_stopped_or_wrong_peer_is_not_counted_as_finished():
    record = {}
    outcomes = [
        ("unproved", 2, -1),
        ("unproved", 8, -1),
        ("unproved", 0.1, -0.9),
        ("stopped", 3, 0),
    ]
    for size, (status, seconds, objective) in enumerate(outcomes, 1):
        job = Job(OURS, "solve", "random", "pair", size)
        record[job] = Result("certified", 1, size, -1)
        record[replace(job, solver="PIQP")] = Result(status, seconds, 0, objective)
    assert "| PIQP | 2 of 4 | 4.00 | 2.00 to 8.00 | 1, lead > 3.0 |" in report.markdown(record)


def test_each_peers_time_is_shown_where_it_had_time_to_finish():
    record = {}
    for source, pins in (("ibm05", 130_000), ("ibm14", 130_001)):
        job = Job(OURS, "solve", source, "pair")
        record[job] = Result("certified", 1, pins, -1)
        record[replace(job, solver="PDHG")] = Result("certified", 2, pins, -1)
        record[replace(job, solver="PIQP")] = Result("stopped", 300)
    page = report.markdown(record)
    assert "| ibm05, pair | 1 s | 2 s | – | > 300 s |" in page and "ibm14" not in page


def test_the_exponent_is_the_slope_on_logarithmic_axes():
    record = {
        Job(OURS, "solve", "grid", "dense", pins): Result("certified", seconds, pins, 0, 3 * pins)
        for pins, seconds in ((100, 1), (10_000, 1000))
    }
    assert "| 1.50 | 3 |" in report.markdown(record)


@pytest.mark.filterwarnings("ignore:Polyfit")  # These runs all have the same size.
def test_the_page_is_written_whatever_became_of_the_runs(tmp_path):
    fates = [Result("certified", 1, 9, -1, 9), Result("unproved", 2), Result("stopped", 3)]
    fates = itertools.cycle([*fates, Result("failed"), Result("certified", 2, 99, -1, 9)])
    record = dict(zip(plan.jobs(plan.SCALES["full"], plan.PARTS), fates, strict=False))
    (tmp_path / "data.csv").write_bytes(dumps(record))
    assert load(tmp_path / "data.csv") == record
    assert all(title in report.markdown(record) for title in ("### Growth", "### Hard", "failed"))


@pytest.mark.parametrize("demand", ["pair", "lambda"])
def test_pdhg_stops_with_a_certificate_that_passes(demand):
    """An inexact proximal step stalls short of this gap, and the race would flatter us."""
    problem = Case("power-law", demand, 2000).problem()
    assert certify.check(problem, pdhg_certificate(problem, 1e-12), "1e-12")


@pytest.mark.parametrize("peer", [clarabel_x, piqp_x])
@pytest.mark.parametrize("demand", ["pair", "lambda"])
def test_the_qp_solvers_are_given_a_problem_that_they_can_solve(peer, demand):
    problem = Case("random", demand, 1000).problem()
    assert hypercert.gate(problem, peer(problem), rtol="1e-6").status == "certified"
