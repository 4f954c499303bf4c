"""Each format, on small files whose meaning is plain to the eye."""

import bz2
import gzip
import io
import json
import lzma
import re
import sys
from fractions import Fraction

import pytest

import hypercert
from hypercert import InputError

from ..small import EDGES, UNWEIGHTED, WEIGHTED, WEIGHTS, named_edges, proved_optimum, read

MTX = "%%MatrixMarket matrix "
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


def hif(*pins, **more):
    return json.dumps({"incidences": [{"edge": e, "node": v} for e, v in pins], **more})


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
    ("a.txt", "a:b\n", {}, ["a:b"], [["a:b"]], [1], ["--delimiter"]),
    ("a.txt", "(1, 2)\n(2, 3)\n", {}, [1, 2, 3], [[1, 2], [2, 3]], [1, 1], []),
    ("a.txt", "[1, 2]\n[2, 3]\n", {}, [1, 2, 3], [[1, 2], [2, 3]], [1, 1], []),
    ("a.csv", "node,edge,w\n7,9,2\n5,1,3\n5,9,2\n", {}, [5, 7], [[7, 5], [5]], [2, 3], []),
    ("a.txt", "a b 3\n", {}, ["a", "b", "3"], [["a", "b", "3"]], [1], ["--weight-column"]),
    ("a.csv", '"Doe, J.",Roe\n', {}, ["Doe, J.", "Roe"], [["Doe, J.", "Roe"]], [1], []),
    ("a.csv", "Doe, J.;Roe\n", {}, ["Doe, J.", "Roe"], [["Doe, J.", "Roe"]], [1], ["--delimiter"]),
    ("a.csv", "source,target,weight\na,b,2\n", {}, ["a", "b"], [["a", "b"]], [2], ["heading"]),
    ("a.csv", "author1,author2\na,b\n", {}, ["a", "b"], [["a", "b"]], [1], ["heading"]),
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
        ["heading", "labels"],
    ),
    (
        "a.csv",
        "1,2,3.0\n3,4,\n",
        {"weight_column": "none"},
        [1, 2, 3, 4],
        [[1, 2, 3], [3, 4]],
        [1, 1],
        ["'3.0' was read as 3"],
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
        ["heading"],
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


REFUSED = [
    ("a.hgr", "2 3\n1 2\n\n", {}, "line 2: the file is short"),
    ("a.hgr", "1 3\n1 2\n2 3\n", {}, "line 3: the file goes on"),
    ("a.hgr", "1 3\n% c\n0 2\n", {}, "line 3: pin 0 is out of range"),
    ("a.hgr", "1 3\n1 2.5\n", {}, "line 2: pin '2.5' is not an integer"),
    ("a.hgr", "1 3\n1 18446744073709551617\n", {}, "line 2: pin '1844"),
    ("a.hgr", "2 3 1\n1 1 2\n-0.5 1 2\n", {}, "line 3: the weight -0.5 is negative"),
    ("a.hgr", "1 3 1\n1e 1 2\n", {}, "line 2: '1e' is not a number"),
    ("a.hgr", "1 3 2\n1 2\n", {}, "fmt is 0, 1, 10 or 11"),
    ("a.hgr", "1 2 10\n1 2\n1 2\n", {}, "line 3: expected one vertex weight"),
    ("a.hgr", "1 2 1 2\n1 2\n", {}, "--format"),
    ("a.hgr", "", {}, "header"),
    ("a.hgr", "1 2\n1 2\n", {"transpose": True}, "--transpose does not apply"),
    ("a.patoh", "1 2 1 3\n1 2\n", {}, "the header has 3 pins"),
    ("a.patoh", "0 2 1 2\n1 2\n", {}, "line 2: pin 2 is out of range"),
    ("a", "2 3\n1 2\n1 3\n", {}, "--format edges or --format hmetis"),
    ("a", "4 5\n1 2 3\n4 5\n", {}, "the file is short"),
    ("a.txt", "", {}, "no edges"),
    ("a.txt", "1 2 0.5\n", {}, "--weight-column last"),
    ("a.txt", "1;2;0,5\n", {}, "--weight-column"),
    ("a.txt", "1,2 3\n", {}, "--delimiter"),
    ("a.txt", "a,b,c\na b\n", {}, "line 2: 'a b' may be one name"),
    ("a.txt", "#a,b\nc,b\n", {}, "--comments"),
    ("a.txt", "Export 2024\n1 2\n", {}, "--skip-rows 1"),
    ("a.txt", "1 0 1\n0 1 1\n", {}, "--format matrix"),
    ("a.txt", "1;2;1.234\n", {"weight_column": "last"}, "--decimal"),
    ("a.txt", "1 2 -1\n", {"weight_column": "last"}, "line 1: the weight -1 is negative"),
    ("a.csv", 'a,b\n"c,d\n', {}, "line 2: a quote"),
    ("a.csv", "paper,author\n1,5\n1,6\n", {}, "--columns edge=paper,vertex=author"),
    ("a.csv", "paper,author\np,a\np,b\n", {}, "--columns edge=paper,vertex=author"),
    ("a.csv", "edge,vertex,weight\nx,1,2\nx,2,3\n", {}, "line 3: the edge 'x' had another weight"),
    ("a.csv", "edge,vertex\nx,1\nx,\n", {}, "line 3: the vertex is missing"),
    ("a.csv", "edge,vertex\nx,1\nx,2,3\n", {}, "line 3: 3 cells"),
    ("a.csv", "edge,vertex\nx,1\nedge,vertex\n", {}, "line 3: the header comes again"),
    ("a.csv", "edge,vertex,direction\nx,1,head\nx,2,\n", {}, "line 3: this pin has no direction"),
    (
        "a.json",
        hif((0, 1), edges=[{"edge": 0, "weight": 1, "attrs": {"weight": 2}}]),
        {},
        "two different weights",
    ),
    ("a.json", hif((0, 1), edges=[{"edge": 0, "weight": -1}]), {}, "negative"),
    ("a.json", hif((0, 1), edges=[{"edge": 0, "attrs": {"weight": float("nan")}}]), {}, "number"),
    ("a.json", hif((0, True)), {}, "an id is a string or an integer"),
    ("a.json", '{"format": "hypercert-certificate"}', {}, "expected 'hypercert-problem'"),
    ("a.mtx", MTX + "coordinate pattern general\n2 2 2\n1 1\n", {}, "line 3: the file is short"),
    ("a.mtx", MTX + "coordinate pattern general\n2 2 1\n1 3\n", {}, "line 3: column 3 is out"),
    ("a.mtx", MTX + "coordinate complex general\n1 1 1\n1 1 1 1\n", {}, "complex"),
    ("a.mtx", MTX + "coordinate pattern general\n2 2 1\n1 2\n", {"as_graph": True}, "directed"),
    ("a-nverts.txt", "2\n", {}, "a-simplices.txt: cannot read it"),
    ("a.hgr.gz", gzip.compress(b"1 2\n1 2\n", mtime=0)[:-6], {}, "cannot unpack"),
    ("a.xlsx", b"PK\x03\x04", {}, "cannot unpack it"),
    ("a.txt", "é a\n".encode() + "é b\n".encode("cp1252"), {}, "line 2: not UTF-8"),
]


@pytest.mark.parametrize(("name", "text", "options", "message"), REFUSED)
def test_refused_with_the_file_and_the_cause(saved, name, text, options, message):
    path = saved(name, text)
    with pytest.raises(InputError, match=f"^{re.escape(str(path))}: .*{re.escape(message)}"):
        read(path, **options)


def test_sizes_must_add_up_to_the_pins(saved):
    saved("a-simplices.txt", "1\n2\n3\n")
    with pytest.raises(InputError, match="add up to 2 pins, and 3 are listed"):
        read(saved("a-nverts.txt", "2\n"))


@pytest.mark.parametrize(
    "options",
    [
        {"fromat": "hif"},
        {"format": "xml"},
        {"encoding": "hex"},
        {"skip_rows": -1},
        {"delimiter": "7"},
    ],
)
def test_a_bad_option_is_refused(samples, options):
    with pytest.raises(InputError, match=next(iter(options)).replace("_", "-")):
        read(samples / "small-edges.txt", **options)
