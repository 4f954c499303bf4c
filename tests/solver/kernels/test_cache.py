"""Nothing that is wrong with the kernel cache stops a run, or changes its result."""

import errno
import importlib
import sys
import tempfile
from pathlib import Path

import numba
import pytest

from hypercert_solver.kernels import cache, on_compile

HELPER = "from hypercert_solver.kernels import helper\n@helper\ndef step(k): return k + {}\n"
KERNEL = (
    "from hypercert_solver.kernels import kernel\nfrom .steps import step\n"
    "@kernel\ndef following(k): return step(k)\n"
)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Imports a kernel afresh, as a new process would: its result, and whether it was compiled."""
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/steps.py").write_text(HELPER.format(1))
    (tmp_path / "toy/loops.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(cache, "_warned", False)

    def run():
        cache._sources.cache_clear()
        compiled = []
        try:
            with on_compile(lambda: compiled.append(True)):
                return importlib.import_module("toy.loops").following(1), bool(compiled)
        finally:
            for name in ("toy", "toy.steps", "toy.loops"):
                del sys.modules[name]

    return run


def saved(folder):
    return [path for path in (folder / "cache").rglob("*") if path.is_file()]


def test_a_damaged_file_is_compiled_again_and_mended(run, tmp_path):
    assert [run(), run()] == [(2, True), (2, False)]
    (path,) = saved(tmp_path)
    whole = path.read_bytes()
    flipped = whole[:900] + bytes([whole[900] ^ 1]) + whole[901:]
    for damaged in (b"", whole[:-9], flipped):
        path.write_bytes(damaged)
        assert [run(), run()] == [(2, True), (2, False)]


def test_a_change_to_a_helper_in_another_file_is_noticed(run, tmp_path):
    assert run() == (2, True)
    (tmp_path / "toy/steps.py").write_text(HELPER.format(10))
    assert run() == (11, True)


def unreadable_file(run, tmp_path, monkeypatch):
    run()
    (path,) = saved(tmp_path)
    path.unlink()
    path.mkdir()  # Permissions would not stop root.


def full_disk(run, tmp_path, monkeypatch):
    def write_some(path, contents):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_some)


def no_writable_folder(run, tmp_path, monkeypatch):
    def refuse(**options):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)  # How Numba tries a folder.


@pytest.mark.parametrize("spoil", [unreadable_file, full_disk, no_writable_folder])
def test_a_cache_that_cannot_be_written_is_reported_once(spoil, run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    spoil(run, tmp_path, monkeypatch)
    with pytest.warns(RuntimeWarning, match="set NUMBA_CACHE_DIR") as said:
        assert [run(), run()] == [(2, True), (2, True)]
    assert len(said) == 1 and not saved(tmp_path)
