"""Small files that ask for much are refused, in little memory and little processor time."""

import gzip
import os
import subprocess
import sys

import pytest

from hypercert import LimitError, limits

from ..small import read

ZEROS = gzip.compress(b"0" * 2**24)
MTX = "%%MatrixMarket matrix "
HUGE_NPY = b"{'descr': '<f8', 'fortran_order': False, 'shape': (1000000000000,)}\n"
CASES = {
    "vertices.hgr": ("1 1000000000000\n1 2\n", "limit vertices"),
    "edges.hgr": ("1000000000000 2\n1 2\n", "limit edges"),
    "just-below.hgr": ("49999999 49999999 11\n1 1 2\n", "short"),
    "pins.patoh": ("1 2 1 1000000000000\n1 2\n", "limit pins"),
    "rows.mtx": (MTX + "coordinate pattern general\n1000000000000 2 1\n1 1\n", "limit edges"),
    "dense.mtx": (MTX + "array real symmetric\n19000 19000\n1\n", "short"),
    "bomb.hgr.gz": (ZEROS * 640, "past the limit"),
    "just-below.txt.gz": (ZEROS * 31, "past the limit"),
    "lines.txt.gz": (gzip.compress(b"a\n" * 5_000_000), "limit file_bytes"),
    "deep.json": ("[" * 10**6, "limit nesting"),
    "exponent.hgr": ("1 2 1\n1e99999999999999 1 2\n", "limit exponent"),
    "digits.hgr": (f"1 2 1\n{'1' * 2_000_000} 1 2\n", "limit digits"),
    "total.hgr": ("20000 2 1\n" + "1e99999 1 2\n" * 20000, "limit total_bits"),
    "quotes.txt": ("a" + " " * 10**6 + ',"b\n', "a quote"),
    "header.hgr": ("1 ," * 300 + "x\n", "expected the header"),
    "demand.npy": (b"\x93NUMPY\x01\x00" + bytes([len(HUGE_NPY), 0]) + HUGE_NPY, "size"),
}


def capped(*arguments):
    resource = pytest.importorskip("resource")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5))

    command = [sys.executable, "-m", "hypercert", *map(str, arguments)]
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(command, preexec_fn=cap, env=settings, capture_output=True, text=True)


@pytest.mark.parametrize("name", CASES)
def test_refused_within_a_gigabyte_and_five_seconds(saved, samples, name):
    content, message = CASES[name]
    before = [samples / "small.hgr", "--demand"] if name.startswith("demand") else []
    result = capped("info", *before, saved(name, content))
    assert result.returncode == 2 and message in result.stderr


@pytest.mark.parametrize(
    ("name", "content", "size"),
    [("a.txt", "1 2 1000000000\n", "3 vertices"), ("a.hgr", "1 49999999\n1 2\n", "49,999,999")],
)
def test_an_unused_id_costs_no_memory(saved, name, content, size):
    result = capped("info", saved(name, content))
    assert result.returncode == 0 and size in result.stdout


@pytest.mark.parametrize("name", ["small.hgr", "small-edges.txt", "small.hif.json", "small.mtx"])
@pytest.mark.parametrize(("limit", "size"), [("vertices", 6), ("edges", 5), ("pins", 12)])
def test_a_limit_is_the_largest_size_allowed(samples, name, limit, size):
    with limits(**{limit: size}):
        assert read(samples / name)[0].n == 6
    with limits(**{limit: size - 1}), pytest.raises(LimitError, match=f"--limit {limit}="):
        read(samples / name)


def test_the_flag_raises_a_limit(cli, saved):
    path = saved("a.hgr", "1 60000000\n1 2\n")
    assert cli("info", path).code == 2
    assert cli("info", path, "--limit", "vertices=60000000").code == 0
