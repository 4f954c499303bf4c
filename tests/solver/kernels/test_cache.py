"""Nothing that is wrong with the kernel cache stops a run, or changes its result."""

import errno
import importlib
import sys
import tempfile
import warnings
from pathlib import Path

import numba
import pytest
from numba.core.compiler import CompileResult

from hypercert_solver.kernels import cache, compiler, on_compile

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

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)  # How a folder is tried.


@pytest.mark.parametrize("spoil", [unreadable_file, full_disk, no_writable_folder])
def test_a_cache_that_cannot_be_written_is_reported_once(spoil, run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    spoil(run, tmp_path, monkeypatch)
    with pytest.warns(RuntimeWarning, match="set NUMBA_CACHE_DIR") as said:
        assert [run(), run()] == [(2, True), (2, True)]
    assert len(said) == 1 and not saved(tmp_path)


def test_a_warm_cache_is_read_though_it_cannot_be_written(run, tmp_path, monkeypatch):
    assert run() == (2, True)
    no_writable_folder(run, tmp_path, monkeypatch)
    assert run() == (2, False)


@pytest.mark.parametrize("private", ["_reduce", "_rebuild"])
def test_a_numba_without_its_private_interfaces_only_compiles_again(private, run, monkeypatch):
    monkeypatch.delattr(CompileResult, private)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        assert [run(), run()] == [(2, True), (2, True)]
    assert ["an earlier Numba" in str(w.message) for w in said] == [True] * (private == "_reduce")


def test_a_private_option_that_numba_lacks_is_left_out(monkeypatch):
    assert set(compiler._shortcuts()) == {"_nrt", "no_cfunc_wrapper"}
    monkeypatch.setattr("numba.core.cpu.CPUTargetOptions", type("Options", (), {"_nrt": None}))
    assert set(compiler._shortcuts()) == {"_nrt"}


def test_kernels_are_compiled_though_the_callers_own_are_not(run, monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    assert run() == (2, True) and numba.njit(saved) is saved
