"""One thing in a proof is changed at a time. What is still certified must still be true."""

import copy
import csv
import io
import json
import random
import re
from fractions import Fraction
from itertools import pairwise
from unittest.mock import patch

import pytest

import certify
import hypercert
from certify.internal import primal_value
from hypercert._apps.common import Part
from hypercert._proofs import digest, false_claims
from tests.apps import peers

from .samples import CALLS, members, write

CHANGES_A_MEMBER = 5


def places(value, path=()):
    """The path of each leaf and each list."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*path, key))
    if not isinstance(value, dict) and path:
        yield path


def another(value, others, draw):
    """A value of the same kind: a near one, or one that stands in a like place."""
    if isinstance(value, list):
        i, j = draw.randrange(len(value) or 1), draw.randrange(len(value) or 1)
        swapped = [value[{i: j, j: i}.get(k, k)] for k in range(len(value))]
        return draw.choice([swapped, swapped, value[:i] + value[i + 1 :], value + value[:1]])
    if isinstance(value, bool) or value is None:
        return not value
    if isinstance(value, int):
        return value + draw.choice([-1, 1, 1, value // 1000 or 2])
    try:
        factor = draw.choice([Fraction(1, 1000), Fraction(999, 1000), Fraction(1001, 1000), 2])
        return str(Fraction(value) * factor or Fraction(1, 7))
    except ValueError:
        return draw.choice([*others, "proved", "certified", "range", "edges", "linear", "1"])


def forgeries(proof, draw):
    def at(path):
        value = proof
        for key in path:
            value = value[key]
        return value

    for member in proof:
        # A long list must not crowd out a parameter, so a kind of place is drawn first.
        kinds = {}
        for path in places(proof[member], (member,)):
            kinds.setdefault(tuple(key for key in path if isinstance(key, str)), []).append(path)
        every = member in ("question.json", "answer.json")
        chosen = [*kinds.values()] if every else draw.choices([*kinds.values()], k=CHANGES_A_MEMBER)
        for alike in chosen:
            path, forged = draw.choice(alike), copy.deepcopy(proof)
            others = [at(other) for other in alike if isinstance(at(other), str)]
            holder = forged
            for key in path[:-1]:
                holder = holder[key]
            holder[path[-1]] = another(at(path), others, draw)
            yield path, forged
    solves = [member for member in proof if "/" in member]
    for first, second in pairwise(solves):
        yield (first, second), proof | {first: proof[second], second: proof[first]}


def problem_of(proof):
    return certify.parse_problem(json.dumps(proof.get("hypergraph.json") or proof["problem.json"]))


def vector(stored):
    return [Fraction(top) / Fraction(stored["over"]) for top in stored["values"]]


def true_values(command, graph, given):
    """By name, from exact solves. Each state of a heat flow is under its time."""
    if command == "pagerank":
        alpha, shares, d = Fraction(given["alpha"]), vector(given["seeds"]), peers.degrees(graph)
        y = [share / sum(shares) / dv if dv else 0 for share, dv in zip(shares, d, strict=True)]
        x = peers.true_resolvent(graph, y, (1 - alpha) / alpha)
        x = x if given["per_degree"] else [xv * dv for xv, dv in zip(x, d, strict=True)]
        return {None: dict(zip(graph.names, x, strict=True))}
    if command == "cluster":
        settings = {
            key: given[key] for key in ("volume", "size", "method", "gamma", "kappa", "delta")
        }
        found = hypercert.cluster(
            graph, [graph.names[v] for v in given["seeds"]], **settings, exact=True
        )
        x = dict(zip(found.names, map(peers.fraction, found.exact_x), strict=True))
        return {None: dict.fromkeys(graph.names, 0) | x}
    x, states, steps = vector(given["y"]), {}, given.get("steps", 1)
    lam = Fraction(given["lam"]) if command == "resolvent" else steps / Fraction(given["time"])
    for step in range(1, steps + 1):
        x = peers.true_resolvent(graph, x, lam, given["ground"])
        states[step / lam] = states[None] = dict(zip(graph.names, x, strict=True))
    return states


def assert_best_set(graph, given, facts):
    """The value is that of the set, and the least that a search of its own finds."""
    inside, d = {graph.names.index(name) for name in facts["vertices"]}, peers.degrees(graph)
    edges = zip(graph.edges, map(peers.fraction, graph.weights), strict=True)
    value = sum(w for edge, w in edges if 0 < len(inside & set(edge)) < len(edge))
    named = {
        key: [graph.names[v] for v in set(given.get(key, ()))]
        for key in ("source", "sink", "reference", "seeds")
    }
    if "reference" in given:
        epsilon = Fraction(given["epsilon"])
        value /= sum(d[v] * (1 if v in given["reference"] else -epsilon) for v in inside)
        best = hypercert.improve(graph, named["reference"], epsilon, named["seeds"])
    else:
        best = hypercert.min_cut(graph, named["source"], named["sink"])
    assert inside >= {*given.get("source", ()), *given.get("seeds", ())}
    assert inside.isdisjoint(given.get("sink", ()))
    assert Fraction(facts["value"]) == value == best.value


def assert_gate_true(problem, given, answer):
    """The sample is a cut, whose yardstick is at most the total weight."""
    facts, x, optimum = answer["facts"], vector(given["x"]), peers.optimum(problem)[1]
    clipped = [
        min(max(t, a), b)
        for t, a, b in zip(x, problem.at_least.value, problem.at_most.value, strict=True)
    ]
    value = primal_value(problem, certify.Vector(clipped))
    assert Fraction(facts["lower"]) <= optimum <= value <= Fraction(facts["upper"])
    assert Fraction(facts["error_at_least"]) <= value - optimum <= Fraction(facts["gap"])
    if answer["status"] == "certified":
        rtol, atol = (Fraction(given["tolerance"][key]) for key in ("rtol", "atol"))
        allowed = atol + rtol * sum(problem.weights)
        assert max(value - optimum, abs(Fraction(given["value"]) - value)) <= allowed
        assert x == clipped and facts["at_fault"] == []


def assert_true(proof):
    """Each stored claim, against exact solves of the question as it stands in the proof."""
    command, given = (proof["question.json"][key] for key in ("command", "parameters"))
    problem, facts, columns = (
        problem_of(proof),
        *map(proof["answer.json"].get, ("facts", "columns")),
    )
    graph = problem.hypergraph
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    if command == "solve":
        assert Fraction(facts["lower"]) <= peers.optimum(problem)[1] <= Fraction(facts["upper"])
    elif command == "gate":
        assert_gate_true(problem, given, proof["answer.json"])
    elif command in ("response", "responses"):
        for row, (u, v) in zip(rows, given.get("pairs") or [given["pair"]], strict=True):
            zero, demand = (
                dict.fromkeys(given["ground"], 0),
                [(w == u) - (w == v) for w in range(graph.n)],
            )
            true = (
                -2 * peers.optimum(certify.Problem(graph, demand, at_least=zero, at_most=zero))[1]
            )
            assert (row["u"], row["v"]) == (graph.names[u], graph.names[v])
            for claim in (row, facts or row):
                assert Fraction(claim["lower"]) <= true <= Fraction(claim["upper"])
    elif command in ("cut", "improve"):
        assert_best_set(graph, given, facts)
        assert {row["name"] for row in rows if row["in_cut"]} == set(facts["vertices"])
    elif "improved" in facts:
        swept = [graph.names.index(name) for name in facts["cut"]["vertices"]]
        assert_best_set(graph, given | {"reference": swept, "seeds": []}, facts["improved"])
    elif command == "label":
        known = {graph.names[v]: kind for v, kind in given["labels"]}
        choices = {key: given[key] for key in ("lam", "model", "readout")}
        true = hypercert.label(graph, known, **choices, exact=True)
        for row in rows:
            v = graph.names.index(row["name"])
            if row["mark"] in ("given", "proved"):
                assert (row["label"], row["mark"]) == (true.labels[v], true.marks[v])
            scores = true.scores[row["label"]]
            assert abs(Fraction(row["score"]) - peers.fraction(scores.exact_x[v])) <= Fraction(
                row["error"]
            )
    elif command in ("pagerank", "cluster", "resolvent", "heat"):
        states = true_values(command, graph, given)
        for row in rows:
            true = states[row.get("time") and Fraction(row["time"])]
            assert abs(Fraction(row["value"]) - true[row["name"]]) <= Fraction(row["error"])
            rank = 1 + sum(value > true[row["name"]] for value in true.values())
            assert (
                Fraction(row.get("best_rank", rank))
                <= rank
                <= Fraction(row.get("worst_rank", rank))
            )
        if cut := facts.get("cut"):
            inside = {graph.names.index(name) for name in cut["vertices"]}
            assert Fraction(cut["conductance"]) == peers.conductance(graph, inside)
            assert all(row["in_cut"] == (row["name"] in cut["vertices"]) for row in rows)


def hunt(proof, seed):
    """How many forgeries were turned away. Each of the others is shown to be true."""
    turned_away = 0
    for path, forged in forgeries(proof, random.Random(seed)):
        try:
            if path[0] in ("hypergraph.json", "problem.json"):  # A forger would mend the digest.
                forged["question.json"]["digest"] = digest(problem_of(forged).hypergraph)
            found = hypercert.verify(write("forged.zip", forged))
        except certify.InputError:
            found = None
        if found is None or not found.holds:
            turned_away += 1
        elif forged != proof:
            try:
                assert_true(forged)
            except (AssertionError, KeyError, ValueError) as error:
                raise AssertionError(f"a false claim holds, after a change at {path}") from error
    return turned_away


@pytest.mark.parametrize("name", CALLS)
def test_no_false_claim_is_certified(frozen, name):
    assert_true(frozen(name))
    assert hunt(frozen(name), seed=0) >= 12


@pytest.mark.parametrize("name", ["pagerank", "responses", "label", "heat", "solve"])
def test_the_hunt_finds_a_verifier_that_compares_no_figures(frozen, name):
    def only_the_shape(stored, report):
        return (claim for claim in false_claims(stored, report) if "should have" in claim)

    blind = patch("hypercert._verify.verifying.false_claims", only_the_shape)
    with blind, pytest.raises(AssertionError, match="a false claim holds"):
        hunt(frozen(name), seed=0)


@pytest.mark.parametrize("name", CALLS)
def test_what_is_shown_passes_its_own_rules(frozen, name):
    """With a fact left out, the stored answer is no longer compared as a whole."""
    proof = frozen(name)
    facts = proof["answer.json"]["facts"]
    if facts:
        facts.popitem()
        assert hypercert.verify(write("p.zip", proof))


def test_another_rounding_verifies_and_is_shown_as_stored(cli, frozen):
    proof = frozen("resolvent")
    answer = proof["answer.json"]
    answer["columns"]["value"] = [f"{float(value):.4f}" for value in answer["columns"]["value"]]
    answer["columns"]["error"] = ["0.00006"] * len(answer["columns"]["value"])
    # The old distance was true of the old digits alone.
    assert "distance is stored as" in hypercert.verify(write("p.zip", proof)).objections[0]
    answer["facts"]["distance"] = "0.0004"
    run = cli("verify", write("p.zip", proof), "-o", "-")
    shown = list(csv.DictReader(io.StringIO(run.out)))
    assert (run.code, [row["value"] for row in shown]) == (0, answer["columns"]["value"])
    assert 1e-5 < float(re.search(r"distance  at most (\S+)", run.err)[1]) < 0.0004
    del answer["facts"]["distance"]
    assert "distance" not in json.loads(cli("verify", write("p.zip", proof), "--json").out)


def test_a_bound_holds_up_to_the_last_digit_and_no_further(frozen):
    proof = frozen("response")
    true = hypercert.verify(write("p.zip", proof)).answer
    tiny = Fraction(1, 10**200)
    for key, end, outward in (("lower", true.lower, -tiny), ("upper", true.upper, tiny)):
        for shift, holds in ((0, True), (outward, True), (-outward, False)):
            forged = copy.deepcopy(proof)
            forged["answer.json"]["columns"][key] = [str(peers.fraction(end) + shift)]
            assert hypercert.verify(write("p.zip", forged)).holds == holds


def test_an_error_bar_holds_up_to_the_last_digit_and_no_further(frozen):
    proof = frozen("pagerank")
    true, columns = hypercert.verify(write("p.zip", proof)).answer, proof["answer.json"]["columns"]
    columns["value"][0] = str(true.exact_x[0])
    for shift, holds in ((0, True), (Fraction(1, 10**200), False)):
        columns["error"][0] = str(peers.fraction(true.exact_error_bars[0]) - shift)
        assert hypercert.verify(write("p.zip", proof)).holds == holds


@pytest.mark.parametrize(
    "change",
    [
        lambda answer: answer["facts"].update(best_in_the_world=True),
        lambda answer: answer["columns"].pop("error"),
        lambda answer: answer["columns"].update(note=answer["columns"]["name"]),
        lambda answer: answer["columns"]["value"].__setitem__(0, "=1+1"),
        lambda answer: answer["columns"]["in_cut"].__setitem__(0, True),
        lambda answer: answer.update(status="\x1b[2J"),
    ],
)
def test_a_claim_that_cannot_be_checked_is_not_shown(cli, frozen, change):
    proof = frozen("pagerank")
    change(proof["answer.json"])
    run = cli("verify", write("p.zip", proof), "-o", "table.csv")
    assert (run.code, "does not hold" in run.out, "\x1b" in run.out) == (1, True, False)
    assert "highest" not in run.out and not any(map(str.isdigit, run.err))
    with pytest.raises(FileNotFoundError):
        open("table.csv").close()


def test_a_loose_answer_cannot_be_called_certified():
    with peers.spoiled(0.1):
        hypercert.resolvent([[0, 1, 2]], [1, 0, 0], 1, proof="p.zip")
    proof = members("p.zip")
    proof["answer.json"]["status"] = "certified"
    assert hypercert.verify(write("p.zip", proof)).status == "rejected"


def test_a_part_that_the_diffusion_spills_out_of_proves_nothing():
    """The certificate is exact for the seed's own edge, where the whole path would soak up more."""

    def seed_alone(graph, diffusion, accuracy, known, pose):
        part = Part.around(graph, diffusion.seeds)
        return (), accuracy.solve(diffusion.pose(part).problem)

    path, module = [[v, v + 1] for v in range(20)], "hypercert._apps.clusters.local_clustering"
    with patch(f"{module}.find_working_set", seed_alone), patch.object(Part, "boundary", []):
        hypercert.cluster(path, [0], volume=5, proof="p.zip")
    assert "not 0 on the boundary" in hypercert.verify("p.zip").objections[0]


def test_a_set_must_prove_that_there_is_no_path():
    hypercert.response([hypercert.Directed([0], [1])], 1, 0, proof="p.zip")
    proof = members("p.zip")
    assert hypercert.verify("p.zip").answer.lower == float("inf")
    proof["question.json"]["parameters"]["pair"] = [0, 1]
    proof["answer.json"]["columns"] |= {"u": ["0"], "v": ["1"]}
    found = hypercert.verify(write("p.zip", proof))
    assert found.status == "rejected" and "set_closed" in str(found)
