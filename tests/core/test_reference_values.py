"""General problems on public data, from the command line, against known values."""

import json
from collections import Counter
from pathlib import Path

import pytest


@pytest.fixture
def ibm01(data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = data / "hmetis" / "ibm01.hgr"
    degrees = Counter(path.read_text().split("\n", 1)[1].split())
    tables = {
        "fixed.csv": {v: v // 100 % 2 for v in range(100, 12753, 100)},
        "one.csv": {1: 1},
        "flood.csv": {v: 3000 * (v == "101") - d for v, d in degrees.items()},
    }
    for name, values in tables.items():
        Path(name).write_text("name,value\n" + "".join(f"{v},{s}\n" for v, s in values.items()))
    return path


def optimum(cli, *arguments):
    found = json.loads(cli("solve", *arguments, "--rtol", "1e-11", "--json").out)
    assert found["status"] == "certified"
    return float(found["upper"])


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--fixed fixed.csv", 48.367213646),
        ("--fixed fixed.csv --directed", 0.44535922840),
        ("--directed --lambda 1/8 --demand one.csv", -0.43443475854),
        ("--at-least 0 --lambda 1/8192 --demand flood.csv", -849287.12015),
    ],
)
def test_ibm01(cli, ibm01, flags, expected):
    assert optimum(cli, ibm01, *flags.split()) == pytest.approx(expected, rel=5e-11, abs=0)


@pytest.mark.parametrize(
    ("u", "v", "response"),
    [
        ("glc__D_e", "co2_e", 2.2517637561),
        ("pyr_c", "etoh_e", 1.1863963492),
        ("etoh_e", "pyr_c", 1.2015331613),
    ],
)
def test_e_coli(cli, data, u, v, response):
    found = -2 * optimum(cli, data / "hif" / "data" / "e-coli.json", "--pair", u, v)
    assert found == pytest.approx(response, rel=6e-11, abs=0)
