"""On a real cluster of worker processes, which listens on the loopback interface only."""

import json

import pytest

import certify
import hypercert
from hypercert._batch.running import run_batch

from . import tasks

distributed = pytest.importorskip("distributed")


def test_a_cluster_with_a_worker_killed_part_way(tmp_path, cli, examples, monkeypatch):
    # One test, since a cluster takes seconds to start.
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path),
    ) as cluster:
        address, cases = cluster.scheduler_address, {str(i): i for i in range(12)}

        log = tmp_path / "unpacked"
        run_batch(tasks.process_id, tasks.Counted(str(log)), cases, scheduler=address)
        workers = log.read_text().split()
        assert len(workers) == len(set(workers)) <= 2

        (tmp_path / "kill-5").touch()
        shared = {"folder": str(tmp_path), "factor": 3}
        found = run_batch(tasks.logged, shared, cases, scheduler=address)
        assert [outcome.value for outcome in found.values()] == list(range(0, 36, 3))
        assert (tmp_path / "calls").read_text().split().count("5") == 2

        with distributed.Client(address) as client, certify.limits(pins=77):
            found = run_batch(tasks.scale, 1, {"a": "bad", "b": "limit"}, executor=client)
        assert (found["a"].bad_input, found["b"].value) == (True, 77)

        monkeypatch.setattr("hypercert._batch.dask_cluster._QUEUED_BYTES", 1000)
        assert tasks.most_loaded_ahead(run_batch, 1000, scheduler=address) <= 3

        call = "response", examples / "recipes.txt", "--pairs", examples / "pairs.csv"
        there, here = cli(*call, "--json", "--scheduler", address), cli(*call, "--json")
        assert there.code == 0
        assert json.loads(there.out) == json.loads(here.out)
        assert cli(*call, "--scheduler", address, "--proof", tmp_path / "p.zip").code == 0
        assert (
            json.loads(cli("verify", tmp_path / "p.zip", "--json").out)["rows"]
            == json.loads(here.out)["rows"]
        )


def test_an_address_that_is_none():
    with pytest.raises(certify.InputError, match="cannot reach"):
        hypercert.responses([[0, 1]], [(0, 1)], scheduler="nonsense://127.0.0.1")
