"""A file is read once, and unpacked within the limits."""

import builtins
import gzip
import io
import pickle
import tarfile
import zipfile

import pytest

from hypercert import InputError, LimitError
from hypercert._io import collected_notes, read_values, snapshot

from ..small import EDGES, named_edges, read


def test_a_snapshot_holds_all_that_its_reader_needs(saved, monkeypatch):
    sizes, pins = saved("a-nverts.txt", "2\n"), saved("a-simplices.txt", "1\n2\n")
    pair, demand = snapshot(sizes), snapshot(saved("d.txt", "1\n-1\n"))
    pins.write_text("2\n1\n")
    assert len({pair, snapshot(sizes), snapshot(pair)}) == 2
    assert pair.digest != snapshot(sizes).digest
    pair, demand = pickle.loads(pickle.dumps((pair, demand)))
    with monkeypatch.context() as patch:
        patch.setattr(builtins, "open", None)
        graph, _ = read(pair)
        assert read_values(demand, graph, missing_is_zero=True) == [1, -1]
    assert named_edges(graph) == [[1, 2]]


def test_the_name_counts_since_it_may_tell_the_format(saved):
    assert (
        snapshot(saved("a.hgr", "1 2\n1 2\n")).digest
        != snapshot(saved("a.txt", "1 2\n1 2\n")).digest
    )


def test_notes_can_be_collected_in_place_of_warnings(saved):
    with collected_notes() as notes:
        _, warned = read(path := saved("a.txt", "a b a\n"))
    assert (warned, notes) == ([], [f"{path}: dropped 1 repeated pin (first: line 1)"])


def test_an_open_file(samples):
    for mode in ("r", "rb"):
        with open(samples / "small.hgr", mode) as file:
            assert named_edges(read(file)[0]) == EDGES


def zipped(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def test_an_archive_of_one_file(samples, saved):
    content = (samples / "small.hgr").read_bytes()
    tar = io.BytesIO()
    with tarfile.open(fileobj=tar, mode="w") as archive:
        archive.add(samples / "small.hgr", "data/small.hgr")
    litter = {"small.hgr.gz": gzip.compress(content), "__MACOSX/._small.hgr": "x"}
    for data in (tar.getvalue(), gzip.compress(tar.getvalue()), zipped(**litter)):
        graph, warned = read(saved("a", data))
        assert (named_edges(graph), warned) == (EDGES, [])
    with pytest.raises(InputError, match=r"2 files, not one.*'a', 'b'"):
        read(saved("a.zip", zipped(a="1 2", b="2 3")))
    with pytest.raises(LimitError, match="times its size"):
        read(saved("a.zip", zipped(a=b"0" * 2**24)))
