"""Each format, on small files whose meaning is plain to the eye."""

import bz2
import gzip
import io
import lzma
import sys
from fractions import Fraction

import pytest

import hypercert

from ..small import (
    EDGES,
    MTX,
    UNWEIGHTED,
    WEIGHTED,
    WEIGHTS,
    hif,
    named_edges,
    proved_optimum,
    read,
)

SAMPLES = [
    ("small.hgr", {}, True),
    ("small.patoh", {}, True),
    ("small.hif.json", {}, True),
    ("small-incidence.csv", {}, True),
    ("weighted-edges.csv", {"weight_column": "last"}, True),
    ("small-edges.txt", {}, False),
    ("small-nverts.txt", {}, False),
    ("small-simplices.txt", {}, False),
    ("small.mtx", {}, False),
]


@pytest.mark.parametrize(("name", "options", "weighted"), SAMPLES)
def test_every_format_gives_the_same_exact_optimum(samples, name, options, weighted):
    graph, warned = read(samples / name, **options)
    assert (named_edges(graph), warned) == (EDGES, [])
    assert graph.weights == (WEIGHTS if weighted else [1] * 5)
    demand, optimum = WEIGHTED if weighted else UNWEIGHTED
    assert proved_optimum(hypercert.read_problem(samples / name, demand, **options)) == optimum


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize(
    "name",
    [
        "small.hgr",
        "small.patoh",
        "small.hif.json",
        "small-incidence.csv",
        "small-edges.txt",
        "small.mtx",
        "small-problem.json",
    ],
)
def test_content_alone_tells_the_format_on_standard_input(samples, monkeypatch, name, pack):
    data = io.BytesIO(pack((samples / name).read_bytes()))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(data))
    assert named_edges(read("-")[0]) == EDGES


def test_the_halves_of_a_pair_may_be_packed_differently(samples, saved):
    saved("a-simplices.txt.gz", gzip.compress((samples / "small-simplices.txt").read_bytes()))
    path = saved("a-nverts.txt", (samples / "small-nverts.txt").read_bytes())
    assert named_edges(read(path)[0]) == EDGES


# name, content, options; then the names, edges and weights; and a part of each warning
READ = [
    ("a.hgr", "1 3 01\n% c\n\n0.1 3 1 % c\n", {}, [1, 2, 3], [[3, 1]], ["1/10"], []),
    ("a.hgr", "1 2 11\n4 1 2\n0\n7\n", {}, [1, 2], [[1, 2]], [4], ["vertex weights"]),
    (
        "a.hgr",
        "4 2 1\n0 1 2\n5\n2 2 2 1 2\n3 1\n",
        {},
        [1, 2],
        [[2, 1], [1]],
        [2, 3],
        ["2 repeated pins", "1 empty edge", "1 zero-weight edge"],
    ),
    ("a.hgr", "0 0\n", {}, [], [], [], []),
    ("a.hgr", "1;2;1\n0,5;1;2\n", {}, [1, 2], [[1, 2]], ["1/2"], []),
    ("a.patoh", "0 3 1 2 1\n0 2\n5 6 7\n", {}, [0, 1, 2], [[0, 2]], [1], ["vertex weights"]),
    ("a.patoh", "1 2 1 2 3\n9 1 2\n5\n6\n", {}, [1, 2], [[1, 2]], [9], ["vertex weights"]),
    ("a.txt", "2 3\n1 2\n1 3\n", {"format": "hmetis"}, [1, 2, 3], [[1, 2], [1, 3]], [1, 1], []),
    ("a.txt", "10,9\n1000000000,9\n", {}, [9, 10, 10**9], [[10, 9], [10**9, 9]], [1, 1], []),
    ("a.txt", f"{10**30} -4\n", {}, [-4, 10**30], [[10**30, -4]], [1], []),
    ("a.txt", "7 007\n", {}, ["7", "007"], [["7", "007"]], [1], []),
    (
        "a.txt",
        "7 007 7.0 1e3\n1000 7\n",
        {},
        ["7", "007", "7.0", "1e3", "1000"],
        [["7", "007", "7.0", "1e3"], ["1000", "7"]],
        [1, 1],
        [],
    ),
    ("a.txt", "1 2 3\n", {"weight_column": "first"}, [2, 3], [[2, 3]], [1], []),
    ("a.txt", "1,2\n2 3\n3;4\n", {}, [1, 2, 3, 4], [[1, 2], [2, 3], [3, 4]], [1] * 3, []),
    ("a.txt", "# From\tTo\n#x\n1\t2 3\n", {}, [1, 2, 3], [[1, 2, 3]], [1], []),
    ("a.txt", "#a,#b\nc,#a\n", {}, ["#a", "#b", "c"], [["#a", "#b"], ["c", "#a"]], [1, 1], []),
    ("a.txt", "#a,b\nc,b\n", {"comments": "yes"}, ["c", "b"], [["c", "b"]], [1], []),
    ("a.txt", "a|b c\n", {"delimiter": "pipe"}, ["a", "b c"], [["a", "b c"]], [1], []),
    ("a.txt", "a|b\n", {}, ["a", "b"], [["a", "b"]], [1], []),
    ("a.txt", "(1, 2)\n(2, 3)\n", {}, [1, 2, 3], [[1, 2], [2, 3]], [1, 1], []),
    ("a.txt", "[1, 2]\n[2, 3]\n", {}, [1, 2, 3], [[1, 2], [2, 3]], [1, 1], []),
    ("a.csv", "node,edge,w\n7,9,2\n5,1,3\n5,9,2\n", {}, [5, 7], [[7, 5], [5]], [2, 3], []),
    ("a.csv", '"Doe, J.",Roe\n', {}, ["Doe, J.", "Roe"], [["Doe, J.", "Roe"]], [1], []),
    ("a.csv", "Doe, J.;Roe\n", {}, ["Doe, J.", "Roe"], [["Doe, J.", "Roe"]], [1], []),
    ("a.csv", "source,target,weight\na,b,2\n", {}, ["a", "b"], [["a", "b"]], [2], []),
    ("a.csv", "author1,author2\na,b\n", {}, ["a", "b"], [["a", "b"]], [1], []),
    (
        "a.csv",
        "v1,v2\nv3,v4\n",
        {},
        ["v1", "v2", "v3", "v4"],
        [["v1", "v2"], ["v3", "v4"]],
        [1, 1],
        [],
    ),
    (
        "a.csv",
        ",0,1\n0,5,6\n1,6,7\n",
        {},
        [5, 6, 7],
        [[5, 6], [6, 7]],
        [1, 1],
        [],
    ),
    (
        "a.csv",
        "1,2,3.0\n3,4,\n",
        {"weight_column": "none"},
        [1, 2, 3, 4],
        [[1, 2, 3], [3, 4]],
        [1, 1],
        [],
    ),
    (
        "a.txt",
        "Zo\u00eb Zoe\u0308\n",
        {},
        ["Zo\u00eb", "Zoe\u0308"],
        [["Zo\u00eb", "Zoe\u0308"]],
        [1],
        ["look alike"],
    ),
    (
        "a.csv",
        ",Node ID,Edge ID\n0,b,y\n1,a,x\n2,a,y\n",
        {},
        ["b", "a"],
        [["b", "a"], ["a"]],
        [1, 1],
        [],
    ),
    ("a.csv", "edge,vertex,weight,day\nx,1,2,Mo\nx,2,,Tu\n", {}, [1, 2], [[1, 2]], [2], ["day"]),
    (
        "a.csv",
        "edge,vertex,weight\nx,1,2\nx,2,3\n",
        {"weight_column": "none"},
        [1, 2],
        [[1, 2]],
        [1],
        [],
    ),
    (
        "a.csv",
        "paper,author\n1,5\n1,6\n",
        {"format": "incidence"},
        [5, 6],
        [[5, 6]],
        [1],
        [],
    ),
    ("a.txt", "5 1\n6 1\n", {"format": "incidence", "transpose": True}, [5, 6], [[5, 6]], [1], []),
    ("a.json", hif((0, "2"), (0, 2)), {}, ["2", 2], [["2", 2]], [1], []),
    (
        "a.json",
        hif(("b", 9), ("a", 3), nodes=[{"node": 5}], edges=[{"edge": "a"}]),
        {},
        [5, 3, 9],
        [[3], [9]],
        [1, 1],
        [],
    ),
    ("a.json", hif((0, 1), metadata={"format": float("nan")}), {}, [1], [[1]], [1], []),
    (
        "a.json",
        hif((0, 1), **{"network-type": "directed"}),
        {"undirected": True},
        [1],
        [[1]],
        [1],
        ["direction"],
    ),
    (
        "a.mtx",
        MTX + "coordinate real general\n1 3 3\n1 1 1\n1 2 0\n1 3 -2.5\n",
        {},
        [1, 2, 3],
        [[1, 3]],
        [1],
        ["1 value other than 1"],
    ),
    (
        "a.mtx",
        MTX + "coordinate pattern general\n3 1 2\n1 1\n3 1\n",
        {"transpose": True},
        [1, 2, 3],
        [[1, 3]],
        [1],
        [],
    ),
    (
        "a.mtx",
        MTX + "array integer general\n2 3\n1\n0\n1\n1\n0\n1\n",
        {},
        [1, 2, 3],
        [[1, 2], [2, 3]],
        [1, 1],
        [],
    ),
    (
        "a.mtx",
        MTX + "coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n",
        {},
        [1, 2],
        [[1, 2], [1]],
        [1, 1],
        ["--as-graph"],
    ),
    (
        "a.mtx",
        MTX + "coordinate real symmetric\n2 2 2\n1 1 3\n2 1 .5\n",
        {"as_graph": True},
        [1, 2],
        [[1], [2, 1]],
        [3, "1/2"],
        [],
    ),
    (
        "a.mtx",
        MTX + "coordinate integer general\n2 2 2\n1 2 3\n2 1 3\n",
        {"as_graph": True},
        [1, 2],
        [[2, 1]],
        [3],
        [],
    ),
]


@pytest.mark.parametrize(("name", "text", "options", "names", "edges", "weights", "notes"), READ)
def test_read(saved, name, text, options, names, edges, weights, notes):
    graph, warned = read(saved(name, text), **options)
    assert (list(graph.names), named_edges(graph)) == (names, edges)
    assert graph.weights == list(map(Fraction, weights))
    assert len(warned) == len(notes)
    assert all(note in warning for note, warning in zip(notes, warned, strict=True))
