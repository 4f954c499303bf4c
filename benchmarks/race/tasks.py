"""What each job does. This module also runs on the baseline, so peers are imported where used.

A task builds its input, which is not timed, and returns the action that is. The action returns a
function that sums up its answer, which is not timed either.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import cg

import certify
import hypercert

from .. import cases
from ..hard_cases import HARD_CASES, obstacle_grid
from .record import Job, Result

Action = Callable[[], Callable[[], Result]]

TWENTY_PINS, OBSTACLE_GRID = "20 pins", "obstacle grid"
STRIP, MANY_COMPONENTS = "cluster on a strip", "100 pairs in tiny components"
_CG_RTOL = 1e-6


def _problem(job: Job) -> certify.Problem:
    if job.source == TWENTY_PINS:
        edges = [[0, 1, 2, 3], [3, 4, 5], [5, 6, 7, 0], [1, 6], [2, 4, 7], [1, 3, 5, 7]]
        return certify.Problem(edges, [3, -1, 4, -1, 5, -9, 2, -3])
    if job.source == OBSTACLE_GRID:
        return obstacle_grid(job.size)
    if job.source in HARD_CASES:
        return HARD_CASES[job.source][0](job.size)
    return cases.Case(job.source, job.demand, job.size).problem()


def _proved(verdict: certify.Verdict) -> Callable[[], Result]:
    pins = len(verdict.problem.hypergraph.pins)
    return lambda: Result(verdict.status, pins=pins, objective=float(verdict.upper or 0))


def _solve(job: Job, folder: Path) -> Action:
    problem = _problem(job)
    if job.task == "exact":
        return lambda: _proved(hypercert.solve(problem, exact=True).verdict)
    support = job.task == "support"
    return lambda: _proved(hypercert.solve(problem, job.rtol, support=support).verdict)


def _pdhg(job: Job, folder: Path) -> Action:
    from .pdhg import pdhg_certificate

    problem, rtol = _problem(job), float(job.rtol)
    return lambda: _proved(certify.check(problem, pdhg_certificate(problem, rtol), job.rtol))


def _quadratic_program(job: Job, folder: Path) -> Action:
    from certify.internal import primal_value

    from ..qp_peers import clarabel_x, piqp_x

    problem = _problem(job)

    def action() -> Callable[[], Result]:
        x = (clarabel_x if job.solver == "Clarabel" else piqp_x)(problem)
        return lambda: Result(
            "unproved", objective=float(primal_value(problem, certify.Vector(_clipped(problem, x))))
        )

    return action


def _clipped(problem: certify.Problem, x: np.ndarray) -> np.ndarray:
    a, b = problem.at_least, problem.at_most
    least = np.where(a.present, a.value.floats(), -np.inf)
    return x.clip(least, np.where(b.present, b.value.floats(), np.inf))


def _application(job: Job, folder: Path) -> Action:
    """PageRank from one seed or from all; ten heat steps, to time 5, from one vertex."""
    graph = cases.fresh(_problem(Job(job.solver, "", job.source, "lambda", job.size)).hypergraph)

    def action() -> Callable[[], Result]:
        if job.task == "heat":
            status = hypercert.heat(graph, {0: 1}, 5, 10).status
        else:
            status = hypercert.pagerank(graph, [0] if job.demand == "one seed" else None).status
        return lambda: Result(status, pins=len(graph.pins))

    return action


def _cluster(job: Job, folder: Path) -> Action:
    """A sixth of a strip of triples, from a seed in its middle."""
    m = job.size // 3
    pins = (np.arange(m)[:, None] + np.arange(3)).ravel()
    graph = certify.Hypergraph.from_arrays(m + 2, np.arange(0, 3 * m + 1, 3), pins)
    return lambda: _done(hypercert.cluster(graph, [m // 2], size=m // 6).status, len(pins))


def _responses(job: Job, folder: Path) -> Action:
    """Each pair lies in a component of five pins."""
    first = 4 * np.arange(job.size // 5)[:, None]
    pins, starts = first + np.array([0, 1, 2, 2, 3]), first // 4 * 5 + np.array([0, 3])
    graph = certify.Hypergraph.from_arrays(
        4 * len(first), np.append(starts, pins.size), pins.ravel()
    )
    pairs = [(4 * i, 4 * i + 3) for i in range(100)]

    def action() -> Callable[[], Result]:
        proved = all(hypercert.responses(graph, pairs, jobs=1))
        return _done("certified" if proved else "loose", pins.size)

    return action


def _done(status: str, pins: int) -> Callable[[], Result]:
    return lambda: Result(status, pins=pins)


def _system(job: Job, folder: Path) -> Action:
    """From a SciPy matrix to a proof, or for a peer to a residual of 1e-6."""
    links, demand = cases.plain_graph(job.source, job.size)
    matrix = sparse.csr_array(sparse.diags_array(links.sum(axis=1)) - links)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)

    def peer() -> Callable[[], Result]:
        if job.solver == "PyAMG":
            import pyamg

            factor = pyamg.smoothed_aggregation_solver(matrix).aspreconditioner()
        else:
            import approx_chol

            factor = approx_chol.factorize(matrix)
        x = cg(matrix, demand, rtol=_CG_RTOL, M=factor)[0]
        return lambda: Result("unproved", objective=float((matrix @ x / 2 - demand) @ x))

    if job.solver == "hypercert":
        pose = hypercert.Problem.from_matrix
        return lambda: _proved(hypercert.solve(pose(matrix, demand)).verdict)
    return peer


def _judging(job: Job, folder: Path) -> Action:
    """``gate`` of a right x in floats, or ``check`` of its certificate, on a plain graph."""
    links, demand = cases.plain_graph(job.source, job.size)
    pins = np.column_stack(sparse.triu(links).nonzero()).ravel()
    graph = certify.Hypergraph.from_arrays(len(demand), np.arange(0, len(pins) + 1, 2), pins)
    found = hypercert.solve(certify.Problem(graph, demand), "1e-15")
    problem, x = certify.Problem(cases.fresh(graph), demand), found.x

    def action() -> Callable[[], Result]:
        if job.task == "gate":
            status = hypercert.gate(problem, x).status
        else:
            status = certify.check(problem, found.certificate).status
        return lambda: Result(status, pins=len(pins))

    return action


def _command(job: Job, folder: Path) -> Action:
    """``solve`` or ``check`` of a data set's pair, as a whole process."""
    path, last = cases.DATA / cases.REAL[job.source], cases.read(job.source).n
    start, saved = [sys.executable, "-P", "-m", "hypercert"], folder / "certificate.json"
    solve = [*start, "solve", str(path), "--pair", "1", str(last), "-o", str(saved)]
    check = [*start, "check", str(path), "--pair", "1", str(last), str(saved)]
    if job.task == "check command" and not saved.exists():
        subprocess.run(solve, check=True, capture_output=True)

    def action() -> Callable[[], Result]:
        subprocess.run(
            check if job.task == "check command" else solve, check=True, capture_output=True
        )
        return lambda: Result("certified")

    return action


def _compiling(job: Job, folder: Path) -> Action:
    """A process with an empty kernel cache, less the same process with a full one."""
    case = cases.Case(job.source, job.demand, job.size)
    code = f"from benchmarks.cases import *; assert hypercert.solve({case!r}.problem())"

    def seconds() -> float:
        began, environment = time.perf_counter(), os.environ | {"NUMBA_CACHE_DIR": str(folder)}
        subprocess.run([sys.executable, "-P", "-c", code], check=True, env=environment)
        return time.perf_counter() - began

    difference = seconds() - seconds()
    return lambda: lambda: Result("certified", difference)


_BY_PEER = {"PDHG": _pdhg, "Clarabel": _quadratic_program, "PIQP": _quadratic_program}
_BY_TASK = {
    "solve": _solve,
    "support": _solve,
    "exact": _solve,
    "pagerank": _application,
    "heat": _application,
    "cluster": _cluster,
    "responses": _responses,
    "system": _system,
    "gate": _judging,
    "check": _judging,
    "solve command": _command,
    "check command": _command,
    "compile": _compiling,
}


def prepare(job: Job, folder: Path) -> Action:
    """The action to time. ``folder`` is the job's own, and starts empty."""
    return (_BY_PEER.get(job.solver) or _BY_TASK[job.task])(job, folder)
