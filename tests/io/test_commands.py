"""``convert``, ``info`` and the options that state a problem."""

import json
import os
from fractions import Fraction

import pytest

import certify

from .small import EDGES, WEIGHTS, named_edges, read


def test_convert_writes_the_problem_as_understood(cli, samples, tmp_path):
    target, demand = tmp_path / "p.json", samples / "names-demand.csv"
    result = cli(
        "convert", samples / "names.csv", "--demand", demand, "--lambda", ".1", "-o", target
    )
    assert (result.code, result.err) == (0, "")
    problem = certify.load_problem(target)
    assert problem.names == ("Zoë", "José", "Ann Lee", "007", "7", "=1+1")
    assert (problem.demand[3], problem.lam) == (1234.5, Fraction(1, 10))


@pytest.mark.parametrize("name", ["a.json", "a.hgr", "a.hgr.gz", "a.hif", "a.hif.json"])
def test_convert_needs_no_demand_and_loses_nothing(cli, samples, tmp_path, name):
    result = cli("convert", samples / "small-incidence.csv", "-o", tmp_path / name, "--json")
    assert (result.code, json.loads(result.out)["pins"]) == (0, 12)
    assert "KaHyPar refuse" in result.err if ".hgr" in name else result.err == ""
    graph, warned = read(tmp_path / name)
    assert (named_edges(graph), graph.weights, warned) == (EDGES, WEIGHTS, [])


def test_a_problem_file_without_a_demand_takes_one(cli, samples, tmp_path):
    cli("convert", samples / "small.hgr", "-o", tmp_path / "a.json")
    result = cli("convert", tmp_path / "a.json", "--pair", 1, 6, "-o", "-")
    assert certify.parse_problem(result.out).demand == [1, 0, 0, 0, 0, -1]


def test_convert_keeps_every_digit_or_says_so(cli, saved):
    weight = "0." + "123456789" * 9
    path = saved("a.txt", f"b a {weight}\n")
    result = cli("convert", path, "--weight-column", "last", "-o", "-", "--to", "hmetis")
    assert result.out == f"1 2 1\n{weight} 1 2\n" and "no names" in result.err
    path = saved("b.hgr", "1 2 1\n2/3 1 2\n")
    for kind in ("hmetis", "hif"):
        refused = cli("convert", path, "-o", "-", "--to", kind)
        assert (refused.code, refused.out) == (2, "") and "--round" in refused.err
        rounded = cli("convert", path, "-o", "-", "--to", kind, "--round", 3)
        assert "0.667" in rounded.out and "rounded 1 of the weights" in rounded.err


def test_convert_says_when_it_leaves_the_demand_behind(cli, samples, tmp_path):
    assert "demand" in cli("convert", samples / "small-problem.json", "-o", tmp_path / "a.hgr").err


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("small.hgr", "--pair 1 7 -o a.json", "no vertex is called '7' (the vertices are 1 to 6)"),
        ("small.hgr", "--pair 1 1 -o a.json", "two different"),
        ("small.hgr", "--pair 1 2 --demand d -o a.json", "not allowed"),
        ("small.hgr", "--pair 1 2 --lambda 1e -o a.json", "not a number"),
        ("small.hgr", "--pair 1 2 --lambda 1 --balance -o a.json", "does not apply"),
        ("small.hgr", "--pair 1 2 -o a.hgr", "do not apply"),
        ("small.hgr", "--round 3 -o a.json", "--round"),
        ("small.hgr", "-o a.csv", "convert writes"),
        ("small.hgr", "--as-graph -o a.json", "does not apply"),
        ("small-problem.json", "--pair 1 2 -o a.json", "do not apply"),
        ("absent.hgr", "-o a.json", "cannot read it"),
    ],
)
def test_bad_calls(cli, samples, tmp_path, monkeypatch, name, arguments, message):
    monkeypatch.chdir(tmp_path)
    result = cli("convert", samples / name, *arguments.split())
    assert result.code == 2 and message in result.err
    assert os.listdir() == []


def test_demands_must_balance_on_each_component(cli, saved):
    edges, demand = saved("a.txt", "a b c\nd e\n"), saved("d.csv", "a,0.1\nb,0.2\nc,-0.3\n")
    assert cli("info", edges, "--demand", demand).code == 0
    result = cli("info", edges, "--pair", "a", "e")
    assert result.code == 2 and "vertex 'a'" in result.err and "--balance" in result.err
    assert cli("info", edges, "--pair", "a", "e", "--balance").code == 0


def test_an_input_is_never_written_over(cli, saved, tmp_path):
    edges, demand = saved("a-nverts.txt", "2\n"), saved("d.txt", "1\n-1\n")
    pins = saved("a-simplices.txt", "1\n2\n")
    (tmp_path / "link").symlink_to(edges)
    for target in (edges, demand, pins, tmp_path / "link"):
        before = target.read_bytes()
        result = cli("convert", edges, "--demand", demand, "-o", target)
        assert result.code == 2 and "also an input" in result.err
        assert target.read_bytes() == before


def test_info(cli, saved):
    path = saved("a.hgr", "5 7 1\n0.5 1 2 2 3\n2 4 5\n0 1 6\n4\n1 7\n")
    found = json.loads(cli("info", path, "--json").out)
    assert (found["vertices"], found["edges"], found["pins"]) == (7, 3, 6)
    assert (found["components"], found["largest_component"], found["isolated_vertices"]) == (
        4,
        3,
        1,
    )
    assert found["weights"] == {"min": "0.5", "max": "2", "total": "3.5"}
    assert found["dropped"] == {"repeated_pins": 1, "empty_edges": 1, "zero_weight_edges": 1}
    assert "7 vertices, 3 edges, 6 pins" in cli("info", path).out
    assert "0 vertices" in cli("info", saved("b.hgr", "0 0\n")).out


def test_info_escapes_names(cli, saved):
    assert "\x1b" not in cli("info", saved("a.txt", "\x1b[31ma b\n")).out


def test_a_cost_and_a_split_are_kept_or_refused(cli, saved, tmp_path):
    edges, first, second = (
        saved("a.txt", "a b c d\nd e\n"),
        tmp_path / "p.json",
        tmp_path / "q.json",
    )
    for flags, lost in ((["--cost", "linear"], "linear cost"), (["--split", "star"], "splits")):
        assert cli("convert", edges, *flags, "-o", first).code == 0
        assert cli("convert", first, "--undirected", "-o", second).code == 0
        assert second.read_text() == first.read_text()
        for call in ((first,), (edges, *flags)):
            found = json.loads(cli("info", *call, "--json").out)
            expected = ("linear", 0) if lost == "linear cost" else ("quadratic", 1)
            assert (found["cost"], found["counted_edges"]) == expected
        for name in ("b.hgr", "b.hif"):
            assert lost in cli("convert", first, "-o", tmp_path / name).err
            assert cli("convert", edges, *flags, "-o", tmp_path / name).code == 2
            assert not (tmp_path / name).exists()
    assert certify.load_problem(second).edges[0] == certify.Counted((0, 1, 2, 3), [1, 2, 1])
