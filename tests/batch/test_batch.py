import multiprocessing
import os
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext
from fractions import Fraction
from pathlib import Path

import pytest

import certify
from hypercert._batch import versions
from hypercert._batch.fingerprint import fingerprint
from hypercert._batch.running import run_batch
from hypercert._core import ProblemOptions

from . import tasks

NUMBERS = {f"case {i}": i for i in range(6)}


def values(outcomes):
    return [outcome.value for outcome in outcomes.values()]


def calls(folder):
    log = folder / "calls"
    found = [int(line) for line in log.read_text().split()] if log.exists() else []
    log.unlink(missing_ok=True)
    return found


def run_logged(folder, factor=3, cases=NUMBERS, jobs=1):
    shared = {"folder": str(folder), "factor": factor}
    return values(run_batch(tasks.logged, shared, cases, jobs=jobs, journal=folder / "journal"))


@pytest.mark.parametrize("place", ["here", "processes", "threads"])
def test_failures_warnings_and_limits(place):
    cases = {"a": 1, "bad": "bad", "bug": "bug", "warn": "warn", "limit": "limit", "b": 2}
    with ThreadPoolExecutor(2) as pool, certify.limits(pins=77):
        where = {"here": {"jobs": 1}, "processes": {"jobs": 2}, "threads": {"executor": pool}}
        with pytest.warns(UserWarning, match="from a worker"):
            found = run_batch(tasks.scale, 10, cases, **where[place])
    assert list(found) == list(cases)
    assert values(found) == [10, None, None, None, 77, 20]
    assert (found["bad"].error, found["bad"].bad_input) == ("not a number", True)
    assert "KeyError" in found["bug"].error
    assert not found["bug"].bad_input


def test_a_case_that_kills_its_worker_fails_alone():
    found = run_batch(tasks.scale, 10, {"fatal": "fatal", **NUMBERS}, jobs=2)
    assert values(found) == [None, 0, 10, 20, 30, 40, 50]
    assert "worker failed" in found["fatal"].error


def test_a_worker_killed_once_costs_nothing(tmp_path):
    (tmp_path / "kill-3").touch()
    assert run_logged(tmp_path, jobs=2) == [0, 3, 6, 9, 12, 15]
    assert sorted(calls(tmp_path)) == [0, 1, 2, 3, 3, 4, 5]


def test_a_busy_worker_is_stopped_with_neither_psutil_nor_pgrep(tmp_path, monkeypatch, recwarn):
    def interrupt(resumed):
        raise KeyboardInterrupt

    monkeypatch.setattr("loky.backend.utils.psutil", None)
    monkeypatch.setenv("PATH", str(tmp_path))
    before, cases = set(multiprocessing.active_children()), {"a": 1, "b": "endless"}
    with pytest.raises(KeyboardInterrupt):
        run_batch(tasks.scale, 1, cases, jobs=2, watch=lambda _: nullcontext(interrupt))
    assert set(multiprocessing.active_children()) <= before and not recwarn.list


def test_shared_data_is_unpacked_once_a_worker(tmp_path):
    log, cases = tmp_path / "log", {str(i): i for i in range(20)}
    workers = set(values(run_batch(tasks.process_id, tasks.Counted(str(log)), cases, jobs=2)))
    assert os.getpid() not in workers
    assert sorted(map(int, log.read_text().split())) == sorted(workers)
    assert len(workers) == 2


def test_a_callers_pool_that_breaks_keeps_finished_results():
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        found = run_batch(tasks.scale, 10, {"a": 1, "fatal": "fatal", "b": 2}, executor=pool)
    assert values(found) == [10, None, None]
    assert "BrokenProcessPool" in found["b"].error


def test_an_interrupted_batch_resumes(tmp_path):
    (tmp_path / "interrupt-4").touch()
    with pytest.raises(KeyboardInterrupt):
        run_logged(tmp_path)
    assert calls(tmp_path) == [0, 1, 2, 3, 4]
    assert run_logged(tmp_path) == [0, 3, 6, 9, 12, 15]
    assert calls(tmp_path) == [4, 5]


def test_a_journal_cut_at_any_byte_resumes(tmp_path):
    cases, journal = {"a": 41, "b": 52}, tmp_path / "journal"
    run_logged(tmp_path, cases=cases)
    whole = journal.read_bytes()
    for length in range(len(whole)):
        journal.write_bytes(whole[:length])
        assert run_logged(tmp_path, cases=cases) == [123, 156]
        calls(tmp_path)
        assert run_logged(tmp_path, cases=cases) == [123, 156]
        assert calls(tmp_path) == []


def test_each_value_is_kept_as_asked_and_journalled_whole(tmp_path):
    def run(cases, keep=None):
        return values(run_batch(tasks.scale, 10, cases, jobs=1, journal=tmp_path / "j", keep=keep))

    assert run({"a": 1, "bad": "bad"}, lambda name, value: (name, value)) == [("a", 10), None]
    assert run({"a": 1, "b": 2}, lambda _, value: -value) == [-10, -20]
    assert run({"a": 1, "b": 2}) == [10, 20]


def test_a_damaged_value_is_not_reused(tmp_path):
    journal = tmp_path / "journal"
    run_logged(tmp_path)
    calls(tmp_path)
    journal.write_bytes(journal.read_bytes().replace(b" 15\n", b" 16\n"))
    assert run_logged(tmp_path)[-1] == 15
    assert calls(tmp_path) == [5]


def test_other_input_is_never_reused(tmp_path):
    run_logged(tmp_path)
    with pytest.warns(UserWarning, match="none is reused"):
        assert run_logged(tmp_path, factor=2) == [0, 2, 4, 6, 8, 10]
    assert run_logged(tmp_path, cases={"case 0": 100, "case 1": 1}) == [300, 3]


def test_a_file_counts_by_the_contents_that_were_loaded(tmp_path):
    file, journal = tmp_path / "input", tmp_path / "journal"

    def run(**settings):
        return run_batch(tasks.scale, 2, {"a": file}, journal=journal, **settings)

    file.write_text("old")
    run(load=Path.read_text)
    file.write_text("new")
    with pytest.warns(UserWarning, match="none is reused"):
        assert values(run(load=Path.read_text)) == ["newnew"]
    with pytest.raises(TypeError, match="not its path"):
        run()


def test_other_limits_code_or_libraries_are_never_reused(tmp_path, monkeypatch):
    def run():
        shared = {"folder": str(tmp_path), "factor": 3}
        run_batch(tasks.logged, shared, {"a": 1}, journal=tmp_path / "journal", sequel=True)
        return calls(tmp_path)

    assert (run(), run()) == ([1], [])
    with certify.limits(pins=77):
        assert run() == [1]
    for name in ("code_digest", "library_versions"):
        monkeypatch.setattr(f"hypercert._batch.journal.{name}", lambda: "another")
        assert (run(), run()) == ([1], [])


def test_the_digest_follows_the_source_and_not_its_line_ends(tmp_path, monkeypatch):
    (tmp_path / "some_package" / "readers").mkdir(parents=True)
    (tmp_path / "some_package" / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(versions, "_PACKAGES", ["some_package"])
    digests = []
    for source in (b"a = 1\n", b"a = 1\r\n", b"a = 2\n"):
        (tmp_path / "some_package" / "readers" / "csv.py").write_bytes(source)
        digests.append(versions.code_digest.__wrapped__())
    assert digests[0] == digests[1] != digests[2]


def test_a_worker_with_other_code_refuses(monkeypatch):
    monkeypatch.setattr("hypercert._batch.worker.code_digest", lambda: "the caller's")
    found = run_batch(tasks.scale, 1, {"a": 1, "b": 2}, jobs=2)
    assert all("another version of hypercert" in outcome.error for outcome in found.values())


@pytest.mark.parametrize("place", ["here", "processes", "threads"])
def test_only_a_few_cases_are_loaded_ahead(place):
    with ThreadPoolExecutor(2) as pool:
        where = {"here": {"jobs": 1}, "processes": {"jobs": 2}, "threads": {"executor": pool}}
        assert tasks.most_loaded_ahead(run_batch, 10, **where[place]) == 2


def test_a_case_that_cannot_be_loaded_fails_alone_and_progress_counts_each(tmp_path):
    def load(case):
        return tasks.scale(1, case)

    def run(cases):
        heard = []

        def watch(total):
            heard.append(total)
            return nullcontext(lambda resumed: heard.append(resumed))

        journal = tmp_path / "journal"
        return run_batch(tasks.scale, 2, cases, load=load, journal=journal, watch=watch), heard

    run({"a": 1})
    found, heard = run({"a": 1, "bad": "bad", "b": 2})
    assert values(found) == [2, None, 4] and found["bad"].bad_input
    assert heard == [3, True, False, False]


def test_another_kind_of_file_is_left_alone(tmp_path):
    (tmp_path / "journal").write_text("1,2\n")
    with pytest.raises(certify.InputError, match="not a hypercert journal"):
        run_logged(tmp_path)
    assert (tmp_path / "journal").read_text() == "1,2\n"


def test_fingerprints_tell_values_apart_and_ignore_caches():
    graph = certify.Hypergraph(3, [[0, 1], [2]])
    different = [
        *(1, 1.0, "1", True, None, [1], (1,), [[1], 2], [[1, 2]], {1: 2}, Fraction(1, 2), 10**5000),
        graph,
        certify.Hypergraph(3, [[0], [1, 2]]),
        certify.Hypergraph(3, [[0, 1], [2]], [1, 2]),
        certify.Hypergraph(3, [[0, 1], [2]], ["1/2", "1/2"]),
        certify.Hypergraph(["a", "b", "c"], [[0, 1], [2]]),
        certify.Problem(graph, [1, -1, 0]),
        certify.Problem(graph, [2, -2, 0]),
        certify.Problem(graph, [1, -1, 0], lam=1),
        certify.Hypergraph(3, [certify.Directed([0], [1]), [2]]),
        certify.Hypergraph(3, [certify.Directed([0], [0, 1]), [2]]),
        certify.Hypergraph(3, [certify.Directed([0, 1], [1]), [2]]),
        certify.Problem(graph, [1, -1, 0], mass=[1, 0, 0]),
        certify.Problem(graph, [1, -1, 0], mass=[2, 0, 0]),
        certify.Problem(graph, [1, -1, 0], at_least={0: 0}),
        certify.Problem(graph, [1, -1, 0], at_least={0: 1}),
        certify.Problem(graph, [1, -1, 0], at_most={0: 0}),
        certify.Problem(graph, [1, -1, 0], cost="linear"),
        *(certify.Hypergraph(6, [range(6)]).with_split(g) for g in (1, 2, "star", "clique")),
        *(ProblemOptions(), ProblemOptions(cost="linear"), ProblemOptions(split="star")),
    ]
    assert len(set(map(fingerprint, different))) == len(different)
    fresh = certify.Hypergraph(3, [[0, 1], [2]])
    assert pickle.dumps(fresh) != pickle.dumps(graph)
    assert fingerprint(fresh) == fingerprint(graph)


@pytest.mark.parametrize(
    "settings",
    [{"jobs": 0}, {"jobs": 1.5}, {"jobs": 2, "scheduler": "a"}, {"executor": 3}, {"journal": True}],
)
def test_bad_settings(settings):
    with pytest.raises(certify.InputError):
        run_batch(tasks.scale, 1, NUMBERS, **settings)
