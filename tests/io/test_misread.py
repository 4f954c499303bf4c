"""Ordinary files that were once misread or refused, with results from outside this code."""

import csv
import io
import json
from fractions import Fraction

import numpy as np
import pytest

import hypercert

from .small import read


@pytest.fixture
def run(cli, fixtures, monkeypatch):
    def in_folder(folder, call):
        monkeypatch.chdir(fixtures / "misread" / folder)
        return cli(*call.split())

    return in_folder


def holds(found, value):
    return Fraction(found["lower"]) <= Fraction(value) <= Fraction(found["upper"])


@pytest.mark.parametrize(
    ("folder", "file", "answer", "pair", "response"),
    [
        ("metis-graph", "ring.graph", "", "1 13", "222/161"),
        ("missing-as-vertex", "teams.csv", "", "1 7", 4),
        ("float-weight-column", "uvw.txt", "--weight-column last", "1 4", 8),
        ("attribute-column-as-pin", "edges.csv", "", "a d", "7/4"),
        ("pin-table-as-edges", "papers.csv", "--columns edge=paper,vertex=author", "ann ed", 3),
        ("r-row-names", "links.txt", "", "1 4", "19/20"),
        ("labelled-matrix", "incidence.csv", "--format matrix --transpose", "ann ed", 3),
        ("list-in-a-cell", "members.csv", "", "1 6", 3),
        ("one-comma-sets-delimiter", "mix.txt", "", "water xylene", 4),
        ("other-format-as-edges", "path.gml", "", "0 4", 4),
        ("json-edges-refused", "edges.json", "", "1 6", 3),
    ],
)
def test_the_response_is_right_at_once_or_after_a_question(
    run, folder, file, answer, pair, response
):
    call = f"solve {file} --pair {pair} --json"
    if answer:
        asked = run(folder, call)
        assert asked.code == 2 and f"give {answer} or" in asked.err
    result = run(folder, f"{call} {answer}")
    assert result.code == 0 and holds(json.loads(result.out), -Fraction(response) / 2)


def test_a_constant_last_column_is_kept_with_a_warning(run):
    result = run("constant-weight-column", "info groups.txt")
    assert result.code == 0 and "--weight-column last" in result.err
    result = run(
        "constant-weight-column", "solve groups.txt --pair 0 8 --weight-column last --json"
    )
    assert holds(json.loads(result.out), "-5/2") and result.err == ""


@pytest.mark.parametrize(
    ("folder", "file", "sizes"),
    [
        ("default-header-as-edge", "groups.csv", (7, 3, 9)),
        ("binary-blamed-on-encoding", "H.mat", (4, 2, 5)),
    ],
)
def test_every_command_says_how_it_read(run, folder, file, sizes):
    found = json.loads(run(folder, f"info {file} --json").out)["input"]
    assert (found["vertices"], found["edges"], found["pins"]) == sizes
    line = run(folder, f"info {file}").out.split("\n")[0]
    assert found["layout"] in line and line.endswith(
        "{} vertices, {} edges, {} pins".format(*sizes)
    )


@pytest.mark.parametrize(
    ("folder", "call", "optimum"),
    [
        ("index-as-vertex-name", "solve grid.txt --demand demand.csv", -2),
        ("mtx-vector-refused", "solve p.hgr --demand b.mtx", -1),
        ("gate-rejects-pandas-x", "gate p.hgr --pair 1 4 --x x.csv", "-7/8"),
    ],
)
def test_values(run, folder, call, optimum):
    found = json.loads(run(folder, f"{call} --json").out)
    assert found["status"] == "certified" and holds(found, optimum)


@pytest.mark.parametrize(
    ("folder", "file", "classes"),
    [("labels-file-refused", "node-labels.txt", "111222"), ("na-as-class", "labels.csv", "aaabbb")],
)
def test_labels(run, folder, file, classes):
    rows = csv.DictReader(io.StringIO(run(folder, f"label g.txt --labels {file}").out))
    assert {row["name"]: row["label"] for row in rows} == dict(zip("123456", classes, strict=True))


def test_an_adjacency_matrix_is_a_graph_on_request(tmp_path):
    from scipy import io, sparse

    half = sparse.coo_array((np.ones(5), ([0, 1, 2, 3, 0], [1, 2, 3, 4, 2])), shape=(5, 5))
    matrix = (half + half.T).tocsr()
    with pytest.warns(UserWarning, match="--as-graph"):
        hypercert.response(matrix, 0, 4)
    graph = hypercert.read_hypergraph(matrix, as_graph=True)
    assert hypercert.response(graph, 0, 4).value == pytest.approx(8 / 3)
    io.mmwrite(tmp_path / "a.mtx", matrix, symmetry="general")
    assert "--as-graph" in read(tmp_path / "a.mtx")[1][0]
    graph = read(tmp_path / "a.mtx", as_graph=True)[0]
    assert hypercert.response(graph, 1, 5).value == pytest.approx(8 / 3)


@pytest.mark.parametrize(
    "edges",
    [
        [("a", "b", 0.5), ("b", "c", 0.25), ("c", "d", 0.5)],
        [("a", "b", 2), ("b", "c", 3)],
        [(0, 1, 0.5), (1, 2, 3.0)],
    ],
)
def test_weighted_triples_get_a_warning(edges):
    with pytest.warns(UserWarning, match="weights="):
        hypercert.Problem(edges, {})


def test_a_matrix_with_a_row_for_each_vertex_is_not_read_in_silence():
    xgi = pytest.importorskip("xgi")
    matrix = xgi.to_incidence_matrix(xgi.Hypergraph([[0, 1, 2], [2, 3], [3, 4], [0, 4], [1, 3]]))
    with pytest.warns(UserWarning, match="transpose=True"):
        hypercert.Problem(matrix, {0: 1, 3: -1})
    graph = hypercert.read_hypergraph(matrix, transpose=True)
    assert hypercert.response(graph, 0, 3).value == pytest.approx(6 / 7)


def test_a_simplicial_complex_is_not_read_in_silence(saved):
    faces = {"network-type": "asc", "incidences": [{"edge": 0, "node": v} for v in "abc"]}
    graph, warned = read(saved("a.json", json.dumps(faces)))
    assert graph.m == 1 and "simplicial complex" in warned[0]


def test_labels_that_differ_only_in_case_get_a_warning(cli, saved):
    result = cli(
        "label", saved("g.txt", "a b\nb c\n"), "--labels", saved("l.csv", "a,red\nc,RED\n")
    )
    assert result.code == 0 and "'RED' and 'red' look alike" in result.err


def test_a_long_number_in_a_file_with_quotes(saved):
    weight = "1" + "0" * 140_000
    graph, _ = read(saved("a.csv", f'"source","target","weight"\n"a","b",{weight}\n'))
    assert graph.weights == [10**140_000]
