"""Malformed and ambiguous files are refused, with the file, the place and the cause."""

import gzip
import re

import pytest

from hypercert import InputError

from ..small import MTX, hif, read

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
    ("a.txt", "a b 3\n", {}, "--weight-column last"),
    ("a.txt", "a:b\n", {}, "give --delimiter :"),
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
