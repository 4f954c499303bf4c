"""The clique model, the readout from edges, and the choice among them."""

import itertools
import json
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import hypercert

from . import peers

pytestmark = pytest.mark.filterwarnings("ignore:nothing is left to predict")


def labels_for(graph):
    vertex = st.integers(0, graph.n - 1)
    return st.dictionaries(vertex, st.sampled_from("abc"), min_size=1, max_size=4)


def clique_scores(graph, known, kind, lam):
    """By sympy, from the clique itself."""
    system = sympy.diag(*(lam * d or 1 for d in peers.degrees(graph)))
    for edge, weight in zip(graph.edges, map(peers.fraction, graph.weights), strict=True):
        for u, v in itertools.permutations(edge, 2):
            system[u, u] += weight / (len(edge) - 1)
            system[u, v] -= weight / (len(edge) - 1)
    x = system.LUsolve(sympy.Matrix(peers.class_demand(graph, known, kind)))
    return [Fraction(value.p, value.q) for value in x]


def from_edges(graph, known, x):
    """The readout as the manual defines it, to 150 digits."""
    y, d = [Fraction(0)] * graph.n, peers.degrees(graph)
    for edge, weight in zip(map(peers.pins, graph.edges), graph.weights, strict=True):
        for v in edge:
            middle = (max(x[u] for u in edge) + min(x[u] for u in edge)) / 2
            y[v] += peers.fraction(weight) * middle / d[v]
    reached = [v for v in range(graph.n) if graph.components[v] in graph.components[list(known)]]
    unlabelled = [v for v in reached if v not in known]
    among = [y[v] for v in (unlabelled if len(unlabelled) > 1 else reached)]
    mean, count = sum(among) / len(among), len(among)
    variance = sum((value - mean) ** 2 for value in among) / count
    deviation = Fraction(str(sympy.sqrt(variance).evalf(150)))
    return [max(-count, min((value - mean) / deviation, count)) if variance else 0 for value in y]


@settings(max_examples=30)
@given(peers.hypergraphs(directed=False), peers.positives, peers.accuracies, st.data())
def test_the_stars_bars_hold_of_the_clique(graph, lam, accuracy, data):
    known = data.draw(labels_for(graph))
    with peers.spoiled(accuracy[1]):
        found = hypercert.label(graph, known, lam, model="clique", rtol=accuracy[0])
    assert found or accuracy[1]
    for kind, scores in found.scores.items():
        peers.assert_contains(scores, clique_scores(graph, known, kind, lam))


@settings(max_examples=50)
@given(peers.hypergraphs(), peers.positives, peers.accuracies, st.data())
def test_the_bars_hold_through_the_readout(graph, lam, accuracy, data):
    known = data.draw(labels_for(graph))
    with peers.spoiled(accuracy[1]):
        found = hypercert.label(graph, known, lam, readout="edges", rtol=accuracy[0])
    truth = {}
    for kind, scores in found.scores.items():
        x, _ = peers.optimum(
            certify.Problem(graph, peers.class_demand(graph, known, kind), lam=lam)
        )
        truth[kind] = from_edges(graph, known, x)
        for value, bar, true in zip(
            scores.exact_x, scores.exact_error_bars, truth[kind], strict=True
        ):
            assert abs(peers.fraction(value) - true) <= peers.fraction(bar) + Fraction(1, 10**100)
    for v in np.flatnonzero(found.proved):
        rivals = {known[u] for u in known if graph.components[u] == graph.components[v]}
        assert all(truth[found.labels[v]][v] > truth[c][v] for c in rivals - {found.labels[v]})


def test_the_readouts_bars_are_narrow_enough_to_prove():
    found = hypercert.label(peers.karate()[1], {0: "a", 33: "b", 5: "c"}, readout="edges")
    assert found.proved.sum() == 31
    assert max(scores.error_bars.max() for scores in found.scores.values()) < 1e-6


def animals():
    """A table whose columns each tell the class, but for noise; and the classes."""
    random = np.random.default_rng(0)
    classes = np.arange(60) % 3
    cells = np.where(
        random.random((60, 6)) < 0.7, classes[:, None], random.integers(3, size=(60, 6))
    )
    return hypercert.from_table(cells), classes


def test_validation_counts_what_each_choice_predicts_of_a_hidden_label():
    graph, classes = animals()
    known = {v: classes[v] for v in (0, 1, 3, 4, 6)}  # As many as folds, so each is hidden alone.
    found = hypercert.label(graph, known, validate=True)
    expected = {}
    for choice in itertools.product(("range", "clique"), ("vertices", "edges")):
        options = dict(zip(("model", "readout"), choice, strict=True))
        others = ({u: known[u] for u in known if u != v} for v in known)
        guesses = (hypercert.label(graph, rest, **options).labels for rest in others)
        expected[choice] = np.mean([g[v] == known[v] for g, v in zip(guesses, known, strict=True)])
    assert found.validation.accuracy == expected
    assert len(set(expected.values())) > 1
    assert found.validation.largest_class == 3 / 5
    assert expected[found.model, found.readout] == max(expected.values())
    assert (
        found.labels
        == hypercert.label(graph, known, model=found.model, readout=found.readout).labels
    )


def test_validation_leaves_alone_what_is_given_or_has_no_meaning():
    known = {0: "a", 1: "a", 3: "b", 4: "b"}
    path = [[v, v + 1] for v in range(4)]
    tried = hypercert.label(path, known, validate=True, readout="vertices").validation.accuracy
    assert set(tried) == {("range", "vertices"), ("clique", "vertices")}
    arcs = [hypercert.Directed([u], [v]) for u, v in path]
    assert {m for m, _ in hypercert.label(arcs, known, validate=True).validation.accuracy} == {
        "range"
    }
    with pytest.raises(certify.InputError, match="a clique has no direction"):
        hypercert.label(arcs, known, model="clique")


def test_a_journal_serves_both_stages_and_only_the_same_labels(tmp_path, recwarn):
    path, journal = [[v, v + 1] for v in range(6)], tmp_path / "journal"
    known = {0: "a", 1: "a", 5: "b", 6: "b"}
    first = hypercert.label(path, known, validate=True, resume=journal)
    recorded = journal.read_bytes()
    assert hypercert.label(path, known, validate=True, resume=journal).labels == first.labels
    assert journal.read_bytes() == recorded
    assert not recwarn.list
    mixed = hypercert.label(path, known | {1: "b", 5: "a"}, validate=True, resume=journal)
    assert max(mixed.validation.accuracy.values()) < 1 == max(first.validation.accuracy.values())


def test_the_summary_counts_the_classes_and_warns_of_one_that_takes_all(cli, tmp_path):
    edges = [f"0,{v}" for v in range(1, 21)] + ["20,21"]
    (tmp_path / "star.txt").write_text("\n".join(edges))
    (tmp_path / "known.csv").write_text("0,hub\n21,rim\n")
    call = "label", tmp_path / "star.txt", "--format", "edges", "--labels", tmp_path / "known.csv"
    summary = cli(*call).err
    assert "hub  19 predicted, 1 given" in summary
    assert "warning   one class, hub, takes 19 of the 20" in summary
    found = json.loads(cli(*call, "--validate", "--json").out)
    assert found["classes"] == {"hub": 19, "rim": 1}
    assert [choice["accuracy"] for choice in found["validation"]["choices"]] == [0] * 4
    assert "better than guessing" in found["warnings"][-1]


@pytest.mark.parametrize("options", [{"model": "star"}, {"readout": "pins"}, {"validate": True}])
def test_bad_choices(options):
    with pytest.raises(certify.InputError, match=next(iter(options))):
        hypercert.label([[0, 1]], {0: "a"}, **options)
