"""Ordinary files that were once misread or refused, with results from outside this code."""

import csv
import io
import json
import shlex
from fractions import Fraction

import numpy as np
import pytest

import hypercert

from .small import MTX, read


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
        ("float-weight-column", "uvw.txt", "", "1 4", 8),
        ("attribute-column-as-pin", "edges.csv", "", "a d", "7/4"),
        ("pin-table-as-edges", "papers.csv", "--columns edge=paper,vertex=author", "ann ed", 3),
        ("r-row-names", "links.txt", "", "1 4", "19/20"),
        ("labelled-matrix", "incidence.csv", "--format matrix --transpose", "ann ed", 3),
        ("list-in-a-cell", "members.csv", "", "1 6", 3),
        ("one-comma-sets-delimiter", "mix.txt", "", "water xylene", 4),
        ("other-format-as-edges", "path.gml", "", "0 4", 4),
        ("json-edges-refused", "edges.json", "", "1 6", 3),
        ("constant-weight-column", "groups.txt", "--weight-column last", "0 8", 5),
        ("integer-weights-only-warned", "conductances.txt", "--weight-column last", "0 4", "14/9"),
        (
            "pin-table-with-attributes",
            "tickets.csv",
            "--columns edge=ticket_id,vertex=dish",
            "soup wine",
            3,
        ),
        ("both-directions-doubled", "collab.txt", "--both-ways once", "11 48", "5/3"),
        ("matrix-of-floats", "adjacency.csv", "", "u x", 3),
        (
            "resistance-as-conductance",
            "resistors.csv",
            "--columns source=node1,target=node2,resistance=resistance",
            "A D",
            500,
        ),
        ("merged-cells", "pins.xlsx", "", "a d", 2),
        ("needless-weight-question", "links.txt", "", "1 4", "58/33"),
        ("pajek-two-mode", "two-mode.net", "", "x z", 4),
        ("pajek-same-label-unclear", "authors.net", "", "1 4", 3),
        ("graphml-parts", "default.graphml", "", "a c", "3/4"),
        ("graphml-parts", "nested.graphml", "", "b c", "2/3"),
        ("node-link-indices", "graph.json", "", "1 3", "2/3"),
        ("node-names-ignored", "graph.graphml", "", "Ann Cy", "3/4"),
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


@pytest.mark.parametrize(
    ("file", "answer", "sizes"),
    [
        ("timestamp-as-pin/messages.txt", "--columns source=1,target=2", (5, 6, 12)),
        ("quoted-row-names-as-pins/edges.txt", "--columns edge=1", (5, 5, 10)),
        ("colon-label-glued/committees.txt", "--columns edge=1", (5, 6, 15)),
        ("size-line-as-edge/toy.edges", "--skip-rows 3", (4, 4, 8)),
        ("heading-as-edge/mail.csv", "--header yes", (4, 4, 8)),
        (
            "total-row-as-vertex/team.xlsx",
            '--footer 1 --columns "source=Person A,target=Person B,weight=Meetings"',
            (6, 7, 14),
        ),
        (
            "right-reading-not-offered/sales.csv",
            "--columns edge=InvoiceNo,vertex=StockCode",
            (4, 3, 7),
        ),
    ],
)
def test_the_first_reading_that_is_offered_is_right(cli, fixtures, file, answer, sizes):
    asked = cli("info", path := fixtures / "misread" / file)
    assert asked.code == 2 and f"The readings:\n    {answer}  " in asked.err
    found = json.loads(cli("info", path, "--json", *shlex.split(answer)).out)
    assert (found["vertices"], found["edges"], found["pins"]) == sizes


@pytest.mark.parametrize(
    ("folder", "call", "sizes"),
    [
        ("suggested-flag-keeps-header", "baskets.csv --columns members=2", (5, 3, 8)),
        ("two-mode-flag-merges-sides", "out.toy --columns source=left,target=right", (5, 6, 12)),
        ("pandas-array-repr", "papers.csv --columns members=author", (6, 3, 9)),
    ],
)
def test_an_option_gives_what_it_says(run, folder, call, sizes):
    found = json.loads(run(folder, f"info {call} --json").out)
    assert (found["vertices"], found["edges"], found["pins"]) == sizes


@pytest.mark.parametrize(
    ("folder", "call", "message"),
    [
        ("netlist-as-edges", "info toy.nets", "fits no layout"),
        ("uncomputed-formula", "info links.xlsx", "the formula in C4"),
        ("demand-only-a-header", "solve path.txt --demand demand.csv", "only a header"),
    ],
)
def test_refused(run, folder, call, message):
    result = run(folder, call)
    assert result.code == 2 and message in result.err and "The readings" not in result.err


def test_a_usual_header_is_on_the_input_line_and_is_no_warning(run):
    result = run("usual-header-warns", "solve edges.csv --pair Ann Flo")
    assert (result.code, result.err) == (0, "")
    assert "header 'source', 'target', 'weight'" in result.out.split("\n")[0]


def test_a_resistance_is_not_offered_as_a_weight(run):
    assert "weight=" not in run("resistance-as-conductance", "info resistors.csv").err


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


@pytest.mark.parametrize(
    ("name", "content", "guess"),
    [
        ("a.mtx", MTX + "coordinate pattern general\n2 2 1\n1 2\n", "--as-graph --directed"),
        ("a.csv", "Zoë,bo\n".encode("cp1252"), "Windows-1252"),
        ("a.mtx", MTX + "coordinate pattern general\n3 1 2\n1 1\n3 1\n", "--transpose"),
        ("a.mtx", MTX + "coordinate pattern symmetric\n3 3 3\n1 1\n3 2\n2 1\n", "--as-graph"),
    ],
)
def test_a_guess_is_on_the_input_line_or_else_a_warning(cli, saved, name, content, guess):
    result = cli("info", path := saved(name, content))
    assert guess in result.out.split("\n")[0] and guess not in result.err
    assert guess in read(path)[1][-1]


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
