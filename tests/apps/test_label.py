import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse.linalg import spsolve

import certify
import hypercert
from hypercert._apps.labels import models

from . import peers

pytestmark = pytest.mark.filterwarnings("ignore:nothing is left to predict")

PATH = [[0, 1], [1, 2], [2, 3], [3, 4]]


def test_two_pin_edges_give_scipys_scores():
    graph, hypergraph = peers.karate()
    found = hypercert.label(hypergraph, {0: "a", 1: "a", 33: "b", 5: "c"}, lam=0.25)
    matrix, degrees = peers.laplacian(graph)
    eye, system = np.eye(34), (matrix + 0.25 * sparse.diags(degrees)).tocsc()
    peer = {
        "a": spsolve(system, (eye[0] + eye[1] - eye[33] - eye[5]) / 2),
        "b": spsolve(system, eye[33] - (eye[0] + eye[1] + eye[5]) / 3),
        "c": spsolve(system, eye[5] - (eye[0] + eye[1] + eye[33]) / 3),
    }
    for name, scores in found.scores.items():
        assert (abs(scores.x - peer[name]) <= scores.error_bars + 1e-14).all()
    assert list(found.labels) == ["abc"[i] for i in np.argmax(list(peer.values()), axis=0)]
    assert found.proved.sum() == 30


@settings(max_examples=50)
@given(peers.hypergraphs(), peers.positives, peers.accuracies, st.data())
def test_a_proved_label_is_that_of_the_exact_scores(graph, lam, accuracy, data):
    vertex = st.integers(0, graph.n - 1)
    known = data.draw(st.dictionaries(vertex, st.sampled_from("abc"), min_size=1, max_size=4))
    with peers.spoiled(accuracy[1]):
        found = hypercert.label(graph, known, lam, rtol=accuracy[0])
    truth = {}
    near = [[known[u] for u in known if graph.components[u] == c] for c in graph.components]
    for name, scores in found.scores.items():
        demand = peers.class_demand(graph, known, name)
        truth[name], _ = peers.optimum(certify.Problem(graph, demand, lam=lam))
        peers.assert_contains(scores, truth[name])
    for v, (name, mark) in enumerate(zip(found.labels, found.marks, strict=True)):
        assert (mark == "given") == (v in known)
        if mark == "given":
            assert name == known[v]
        elif mark == "proved":
            assert name in near[v]
            assert all(truth[name][v] > truth[c][v] for c in near[v] if c != name)
        else:
            assert (mark == "unreached") == (name is None) == (not near[v])


def test_a_label_that_error_has_flipped_is_not_proved():
    with peers.spoiled(3):
        runs = [hypercert.label(PATH, {0: "a", 4: "b"}, lam=1) for _ in range(20)]
    flipped = [run.marks[v] for run in runs for v, c in ((1, "a"), (3, "b")) if run.labels[v] != c]
    assert set(flipped) == {"unproved"}


@pytest.mark.parametrize("exact", [False, True])
def test_a_tie_is_never_proved(exact):
    found = hypercert.label([*PATH, [5, 6]], {0: "a", 4: "b", 1: None, 3: np.nan}, exact=exact)
    assert found.marks == ("given", "proved", "unproved", "proved", "given", *["unreached"] * 2)
    assert [found.by_name[v] for v in (1, 3, 5)] == ["a", "b", None]


def test_a_failed_class_leaves_its_component_unproved(monkeypatch):
    real = models.Classes.problem

    def failing(shared, demand):
        if demand.get(4) == 1:
            raise certify.LimitError("too large")
        return real(shared, demand)

    monkeypatch.setattr(models.Classes, "problem", failing)
    found = hypercert.label([*PATH, [5, 6]], {0: "a", 4: "b", 5: "c"})
    assert (found.status, found.failures) == ("error", {"b": "too large"})
    assert found.marks == ("given", *["unproved"] * 3, "given", "given", "proved")


@pytest.mark.parametrize("labels", [{}, {0: None}, {9: "a"}, ["a", "b"], {0: []}])
def test_bad_labels(labels):
    with pytest.raises(certify.InputError, match="labels"):
        hypercert.label(PATH, labels)


def test_a_table_in_each_form():
    columns = {"colour": ["red", "red", None, "?"], "size": [1, 2, 2, np.nan]}
    frame = pd.DataFrame(columns, index=list("wxyz"))
    for table in (columns, frame, frame.convert_dtypes(), frame.to_numpy()):
        graph = hypercert.from_table(table)
        assert (graph.n, graph.edges) == (4, ((0, 1), (0,), (1, 2)))
    assert hypercert.from_table(frame).names == tuple("wxyz")
    assert (3,) in hypercert.from_table(columns, missing=[]).edges


@pytest.mark.parametrize("table", [[[1, 2], [1]], {"a": [1], "b": [1, 2]}, ["ab"], [[[1]]], "file"])
def test_bad_tables(table):
    with pytest.raises(certify.InputError, match="table"):
        hypercert.from_table(table)


@pytest.mark.parametrize(
    "form", [list, np.array, pd.Series, lambda y: np.array(y, float)[:, None], np.int8]
)
def test_an_array_of_labels_has_minus_one_for_none(form):
    found = hypercert.label(PATH, form([0, -1, -1, -1, 1]))
    assert found.marks == ("given", "proved", "unproved", "proved", "given")
    assert (found.labels[1], found.labels[3]) == (0, 1)


def test_an_array_of_text_has_minus_one_for_none_too():
    for y in (np.array(["a", -1, -1, "b", "b"]), np.array(["a", -1, None, "b", "b"], object)):
        assert hypercert.label(PATH, y).labels == ("a", "a", "b", "b", "b")


def test_by_name_minus_one_is_a_class():
    assert hypercert.label(PATH, {0: -1, 3: 1}).labels == (-1, -1, 1, 1, 1)
    assert hypercert.label(PATH, pd.Series({0: -1, 3: 1})).labels == (-1, -1, 1, 1, 1)


def test_an_array_must_leave_no_doubt_about_its_order():
    with pytest.raises(certify.InputError, match="which vertex"):
        hypercert.label([["a", "b"]], [0, -1])
    assert hypercert.label([["a", "b"]], [7, -1], vertices=["b", "a"]).marks[0] == "given"


@pytest.mark.parametrize("labels", [dict(enumerate([0, -1, -1, -1, 1, 1, 1])), {5: "a", 6: "b"}])
def test_nothing_left_to_predict_gets_a_warning(labels):
    with pytest.warns(UserWarning, match="nothing is left to predict"):
        found = hypercert.label([*PATH, [5, 6]], labels)
    assert "warning   nothing is left to predict" in str(found)


def test_the_command_warns_of_it_once(cli, tmp_path):
    (tmp_path / "g.txt").write_text("a b\nb c\n")
    (tmp_path / "y.csv").write_text("a,0\nb,-1\nc,0\n")
    call = "label", tmp_path / "g.txt", "--labels", tmp_path / "y.csv"
    assert cli(*call).err.count("nothing is left to predict") == 1
    run = cli(*call, "--missing", "-1")
    assert "nothing is left" not in run.err and "b,0,proved" in run.out


def test_a_frame_keeps_integer_labels():
    large = 2**62 + 1  # No float holds it.
    labels = hypercert.label([*PATH, [5, 6]], {0: 0, 3: large}).to_pandas()["label"]
    assert labels.tolist() == [0, 0, large, large, large, None, None]
    assert {type(kind) for kind in labels} == {int, type(None)}
    assert hypercert.label(PATH, {0: 0, 3: 1}).to_pandas()["label"].dtype == np.int64
