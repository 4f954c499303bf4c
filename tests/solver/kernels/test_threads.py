"""A second thread changes the time of a solve, and little else."""

import multiprocessing
import os
import subprocess
import sys

import pytest

import hypercert
from hypercert_solver.kernels import threads


def circuit(examples):
    graph = hypercert.read_hypergraph(examples / "circuit.hgr")
    return hypercert.Problem(graph, [1, *[0] * (graph.n - 2), -1])


def test_two_threads_prove_the_same_optimum_and_repeat_themselves(examples, monkeypatch):
    alone = hypercert.solve(circuit(examples))
    monkeypatch.setattr(threads, "_WORTH_A_THREAD", 1)
    first, second = hypercert.solve(circuit(examples)), hypercert.solve(circuit(examples))
    assert first and alone and len(first.history) <= len(alone.history) + 2
    assert first.verdict.lower <= alone.verdict.upper and alone.verdict.lower <= first.verdict.upper
    assert first.verdict.gap == second.verdict.gap


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork")
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")
def test_a_forked_child_has_a_second_thread_of_its_own():
    halves = (abs, [(-1,), (-2,)])
    assert threads.together(*halves) == [1, 2]
    with multiprocessing.get_context("fork").Pool(1) as child:
        assert child.apply_async(threads.together, halves).get(timeout=30) == [1, 2]


def test_an_error_on_the_second_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        threads.together(divmod, [(1, 0), (1, 1)])


LATE_SOLVE = """
import threading

def late():
    threading.main_thread().join()
    import hypercert
    from hypercert_solver.kernels import threads

    threads._WORTH_A_THREAD = 1
    print(hypercert.solve(hypercert.Problem([[0, 1, 2]], [1, 0, -1])).verdict.status)

threading.Thread(target=late).start()
"""


def test_a_solve_outlives_the_main_thread_even_with_numba_disabled():
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    command = [sys.executable, "-c", LATE_SOLVE]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert (done.stdout, done.stderr) == ("certified\n", "")
