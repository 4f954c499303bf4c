"""The digest of a proof's data, and whether an input holds the same."""

import hashlib
from pathlib import Path

import numpy as np
import pytest

import hypercert
from certify import Counted, Directed, Hypergraph, InputError
from hypercert._proofs import digest, graph_difference

from .samples import members, write

STAR = Counted(range(4), [1, 2, 1])


def test_the_digest_is_of_the_text_that_the_manual_gives():
    edges = [[1, 0], Directed([2, 1], [3, 0]), Counted([2, 0, 1], ["1/2", "2/4"])]
    graph = Hypergraph([np.int64(7), "é", (1, 2), 2.5], edges, ["3", "2/16", 3])
    text = (
        '[[7,"\\u00e9","(1, 2)","2.5"],[[1,0],{"tail":[1,2],"head":[0,3]},'
        '{"pins":[2,0,1],"split":["1/2","1/2"]}],["3","1/8","3"]]'
    )
    assert digest(graph) == hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    "stored, other, difference",
    [
        ([[0, 1], [1, 2]], [[2, 1], [1, 0]], None),
        ([[0, 1], [0, 1]], [[0, 1], [1, 2]], "no match for the edge [0, 1] of weight 1"),
        ([[0, 1], [2, 3, 1]], [[0, 1], [1, 2]], "it has no match for the edge [2, 3, 1]"),
        ([[0, 1]] * 1000, [[0, 1]], "it has 1 edge, not 1,000"),
        ([Directed([0], [1])], [Directed([0], [2])], "no match"),
        ([Directed([0], [1])], [Directed([1], [0])], "no match"),
        ([STAR], [range(4)], None),
        ([range(4)], [STAR], "no match"),
        ([STAR], [Counted(range(4), [2, 2, 2])], "no match"),
        ([range(4)], [Counted(range(4), [2, 2, 2])], "no match"),
        ([STAR, [0, 1]], [STAR, Counted([0, 1], [1])], None),
    ],
)
def test_edges_are_matched_one_for_one(stored, other, difference):
    found = graph_difference(Hypergraph(4, stored), Hypergraph(4, other))
    assert difference in found if difference else found is None


def test_the_first_vertex_that_differs_is_named():
    few, many = Hypergraph([1, "a"], []), Hypergraph([1, "c", "b", "a"], [])
    assert graph_difference(few, many) == "it also has the vertex 'b'"
    assert graph_difference(many, few) == "it has no vertex 'b'"


@pytest.mark.parametrize("stated", ["0", "g", None])
def test_a_wrong_digest_is_an_objection_beside_any_other(frozen, stated):
    proof = frozen("response")
    proof["question.json"]["digest"] = stated
    wrong = "hypergraph.json does not have the digest in question.json"
    assert hypercert.verify(write("p.zip", proof)).objections == (wrong,)
    proof["answer.json"]["status"] = "rejected"
    first, second = hypercert.verify(write("p.zip", proof)).objections
    assert (first, second[:10]) == (wrong, "the status")


def test_at_most_ten_false_claims_are_listed(frozen):
    proof = frozen("pagerank")
    columns = proof["answer.json"]["columns"]
    columns["name"] = [None] * len(columns["name"])
    assert len(hypercert.verify(write("p.zip", proof)).objections) == 10


BARE = {"demand": [0, 0], "mass": None, "lam": 0, "at_least": None, "at_most": None}
FULL = {"demand": [1, 0], "mass": [1, 0], "lam": 1, "at_least": {0: 0}, "at_most": {1: 5}}


@pytest.mark.parametrize(
    "key, value, word",
    [
        ("demand", [0, 1], "demand"),
        ("mass", [2, 0], "mass"),
        ("lam", 2, "lambda"),
        ("at_least", {1: 0}, "at_least"),
        ("at_most", {1: 6}, "at_most"),
        ("cost", "linear", "cost"),
    ],
)
def test_what_an_input_states_must_be_so_and_the_rest_is_free(key, value, word):
    hypercert.solve(hypercert.Problem([[0, 1]], **FULL), proof="p.zip")
    assert hypercert.verify("p.zip", hypercert.Problem([[0, 1]], **FULL))
    assert hypercert.verify("p.zip", hypercert.Problem([[0, 1]], **BARE))
    found = hypercert.verify("p.zip", hypercert.Problem([[0, 1]], **FULL | {key: value}))
    assert found.objections == (
        f"the input differs: it has the same hypergraph, but another {word}",
    )


def test_the_input_of_a_cut_is_read_as_a_network_with_its_infinite_capacities(frozen):
    def network(name, middle):
        Path(name).write_text(f"source,target,capacity\na,b,3\nb,c,{middle}\nc,d,2\n")
        return name

    hypercert.min_cut(network("first.csv", "inf"), ["a"], ["d"], proof="p.zip")
    found = hypercert.verify("p.zip", "first.csv")
    assert found.answer.value == 2
    standing_in = max(found.hypergraph.weights)
    assert hypercert.verify("p.zip", network("other.csv", standing_in)).objections == (
        "the input differs: it has the same hypergraph, "
        "but not the same edges of infinite capacity",
    )


def test_only_a_matrix_states_the_quadratic_cost():
    Path("L.txt").write_text("1 -1\n-1 1\n")
    problem = hypercert.read_problem("L.txt", [1, -1], system=True)
    hypercert.solve(problem.replace(cost="linear"), proof="p.zip")
    assert hypercert.verify("p.zip", problem)
    assert hypercert.verify("p.zip", problem.replace(cost="linear"))
    assert "another cost" in hypercert.verify("p.zip", "L.txt", system=True).objections[0]
    hypercert.solve(problem, proof="p.zip")
    assert hypercert.verify("p.zip", "L.txt", system=True)


@pytest.mark.parametrize("options", [{"system": True}, {"directed": True}])
def test_options_for_reading_need_an_input(frozen, options):
    with pytest.raises(InputError, match="only with input="):
        hypercert.verify(write("p.zip", frozen("response")), **options)


def test_the_proof_says_whether_an_input_was_compared():
    hypercert.response([[0, 1]], 0, 1, proof="p.zip")
    shown = [str(hypercert.verify("p.zip", data)) for data in (None, [[0, 1]])]
    assert ["the input holds" in " ".join(text.split()) for text in shown] == [False, True]


@pytest.mark.parametrize(
    "terms",
    [
        {"demand": [1, -1]},
        {"mass": [1, 0]},
        {"at_most": {0: 0}},
        {"cost": "linear"},
    ],
)
def test_a_hypergraph_holds_no_term_of_a_problem(terms):
    hypercert.response([[0, 1]], 0, 1, proof="p.zip")
    hypercert.save(hypercert.Problem([[0, 1]], **BARE | terms), "more.json")
    write("p.zip", members("p.zip") | {"hypergraph.json": Path("more.json").read_bytes()})
    with pytest.raises(InputError, match="more than a hypergraph"):
        hypercert.verify("p.zip")


def test_a_question_is_an_object(frozen):
    with pytest.raises(InputError, match="top level: expected an object"):
        hypercert.verify(write("p.zip", frozen("response") | {"question.json": []}))
