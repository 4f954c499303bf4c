"""What each command writes, ``verify`` accepts and shows again."""

import json
import os
import re
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import patch

import pytest

import certify
import hypercert
from hypercert._verify.kinds import KINDS
from tests.apps import peers

from .samples import CALLS, members

# Only the standard library, NumPy and gmpy2 can be imported besides two of our three packages.
WITHOUT_A_SOLVER = """
import sys

class Refusing:
    def find_spec(self, name, path=None, target=None):
        top = name.partition(".")[0]
        if top not in {*sys.stdlib_module_names, "numpy", "gmpy2", "certify", "hypercert"}:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)

sys.meta_path.insert(0, Refusing())
from hypercert._cli import main
print([main(call.split()) for call in sys.argv[1:]])
"""


def without_a_solver(root, *calls):
    run = subprocess.run(
        [sys.executable, "-c", WITHOUT_A_SOLVER, *calls],
        capture_output=True,
        text=True,
        env=os.environ | {"PYTHONPATH": str(root)},
        timeout=120,
    )
    return json.loads(run.stdout.splitlines()[-1]), run.stdout + run.stderr


def test_every_kind_is_written_and_verified_with_no_solver(cli, fixtures):
    calls = []
    for name, call in CALLS.items():
        first = cli(*call.split(), "--proof", f"{name}.zip", "--json")
        again = cli("verify", f"{name}.zip", "--json")
        shown, verified = json.loads(first.out), json.loads(again.out)
        assert (first.code, again.code, verified["holds"]) == (0, 0, True), name
        stored = members(f"{name}.zip")["answer.json"]["facts"]
        assert all(shown[key] == verified[key] == stored[key] for key in stored), name
        assert shown.get("rows", []) == verified["rows"]
        calls.append(f"verify {name}.zip --input {call.split()[1]}")
    assert {members(f"{name}.zip")["question.json"]["command"] for name in CALLS} == set(KINDS)
    assert without_a_solver(fixtures.parent, *calls)[0] == [0] * len(calls)


def test_with_no_solver_check_works_and_the_rest_says_what_to_install(cli, fixtures):
    cli("solve", "recipes.txt", "--pair", "cocoa", "basil", "-o", "cert.json")
    codes, errors = without_a_solver(
        fixtures.parent,
        "check recipes.txt --pair cocoa basil cert.json",
        "solve recipes.txt --pair cocoa basil",
        "pagerank recipes.txt",
        "response recipes.txt --pairs pairs.csv --jobs 2",
        "label recipes.txt --labels tastes.csv",
        "gate cases",
        "fuzz --solver subgradient:solve",
    )
    assert codes == [0, 2, 2, 2, 2, 2, 2]
    assert errors.count("this needs") >= 6 and "pip install" in errors and "fault" not in errors


@pytest.mark.parametrize("name", CALLS)
def test_a_frozen_proof_still_verifies(name, fixtures):
    found = hypercert.verify(fixtures / "proofs" / "version-1" / f"{name}.zip")
    assert (found.status, found.objections) == ("certified", ())


def test_the_table_is_written_again_as_it_was_shown(cli):
    Path("names.txt").write_text("".join(f"=cell {v}\n" for v in range(1, 401)))
    call = "pagerank circuit.hgr --seeds 1 --per-degree --top 7 --names names.txt"
    cli(*call.split(), "-o", "first.csv", "--proof", "p.zip")
    run = cli("verify", "p.zip", "-o", "again.csv")
    assert Path("again.csv").read_text() == Path("first.csv").read_text()
    assert "PageRank per degree with alpha 0.85, restarting at 1 ('=cell 1')" in run.out
    assert "400 vertices" in run.out and "the author's own" in run.out
    assert re.search(r"highest   \S+ +at 1 \('=cell 1'\)", run.out)
    assert cli("verify", "p.zip").out.startswith(Path("first.csv").read_text())


def test_the_table_of_a_solve_is_its_x(cli):
    cli(*CALLS["solve"].split(), "--save-x", "first.csv", "--proof", "p.zip")
    assert cli("verify", "p.zip", "-o", "again.csv").code == 0
    assert Path("again.csv").read_text() == Path("first.csv").read_text()


@pytest.mark.parametrize("name", ["responses", "heat", "pagerank", "cluster", "label"])
def test_a_loose_answer_verifies_as_loose(cli, name):
    with peers.spoiled(0.1):
        assert cli(*CALLS[name].split(), "--proof", "p.zip").code == 3
    found = hypercert.verify("p.zip")
    assert (found.status, found.holds, bool(found)) == ("loose", True, False)


def test_names_and_classes_of_any_type_come_back_as_text():
    edges = [[(0, 0), (0, 1)], [(0, 1), 2.5], [2.5, "\x1b[2J\nstatus    certified"], [7, "7"]]
    hypercert.label(edges, {(0, 0): 1, 2.5: ("a", "b")}, proof="p.zip")
    found = hypercert.verify("p.zip", input=edges)
    assert found and found.answer.by_name["(0, 0)"] == "1"
    assert "\x1b" not in str(found) and str(found).count("\nstatus") == 0
    with pytest.raises(certify.InputError, match="one spelling"):
        hypercert.label(edges, {(0, 0): 1, 2.5: "1"}, proof="q.zip")
    assert not os.path.exists("q.zip")


def test_the_order_of_a_directed_edges_pins_is_no_part_of_a_proof():
    pins, tail, head = [2, 1, 0, 2, 3], [0, 1, 1, 1, 0], [1, 1, 0, 0, 1]
    sides = {"in_tail": list(map(bool, tail)), "in_head": list(map(bool, head))}
    graph = certify.Hypergraph.from_arrays(4, [0, 3, 5], pins, **sides)
    found = hypercert.cluster(graph, [0], method="quadratic", proof="p.zip")
    assert hypercert.verify("p.zip", input=graph).answer.exact_x == found.exact_x
    assert hypercert.check(found.problem, found.certificate, "1e-18")


def test_pairs_that_fail_or_have_no_path_are_stored_as_such():
    edges = [hypercert.Directed(["a"], ["b"]), ["c", "d"]]
    pairs = [("a", "b"), ("b", "a"), ("a", "c"), ("a", "z"), ("c", "d"), ("a", "b")]
    hypercert.responses(edges, pairs, exact=True, proof="p.zip")
    stored = [name for name in members("p.zip") if "/" in name]
    assert sorted(stored) == ["certificates/0.json", "certificates/2.json", "unbounded/1.json"]
    found = hypercert.verify("p.zip")
    assert (found.status, found.holds) == ("loose", True)
    assert [str(r.upper) for r in found.answer] == ["1", "inf", "inf", "None", "1", "1"]

    with patch("hypercert._apps.common.accuracy.solve", side_effect=certify.LimitError("large")):
        hypercert.responses(edges, pairs[:1], proof="p.zip")
    found = hypercert.verify("p.zip")
    assert (found.status, found.answer[0].status, found.answer[0].lower) == ("loose", "error", None)


def test_validation_is_no_part_of_a_proof():
    known = {1: "a", 2: "a", 5: "b", 6: "b"}
    first = hypercert.label([[1, 2, 3], [3, 4], [4, 5, 6]], known, validate=True, proof="p.zip")
    again = hypercert.verify("p.zip").answer
    assert (again.labels, again.readout, again.validation) == (first.labels, first.readout, None)
    assert [name for name in members("p.zip") if "/" in name] == ["certificates/0.json"]


def test_processes_and_a_journal_give_the_same_proof(cli):
    call = CALLS["responses"].split()
    cli(*call, "--proof", "here.zip")
    assert cli(*call, "--proof", "there.zip", "--jobs", 2, "--resume", "journal").code == 0
    with patch("hypercert._apps.common.accuracy.solve", side_effect=AssertionError):
        assert cli(*call, "--proof", "resumed.zip", "--resume", "journal").code == 0
    assert members("here.zip") == members("there.zip") == members("resumed.zip")


def test_certificates_are_not_held_in_memory():
    graph = hypercert.read_hypergraph("circuit.hgr")
    solved = hypercert.solve(hypercert.Problem(graph, {1: 1, 2: -1}))
    one = len(certify.dumps(solved.certificate))

    def peak(count, **options):
        tracemalloc.start()
        with patch("hypercert._apps.common.accuracy.solve", lambda *_: solved):
            hypercert.responses(graph, [(1, v + 2) for v in range(count)], proof="p.zip", **options)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    with ThreadPoolExecutor(1) as pool:
        peak(2, executor=pool, resume="journal")  # It imports what it needs.
        few = peak(2, executor=pool, resume="journal")
        assert peak(60, executor=pool, resume="journal") < few + 20 * one
        assert peak(60, executor=pool, resume="journal") < few + 20 * one  # All are resumed.


def test_an_interruption_leaves_the_old_proof():
    hypercert.heat([[0, 1]], [1, 0], 1, proof="p.zip")
    before = {path.name: path.read_bytes() for path in Path().glob("*.*") if path.is_file()}

    def interrupt(step):
        if step.iteration == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        hypercert.heat([[0, 1]], [5, 0], 1, proof="p.zip", progress=interrupt)
    assert before == {path.name: path.read_bytes() for path in Path().glob("*.*") if path.is_file()}


def test_saving_a_result_points_to_proof():
    with pytest.raises(certify.InputError, match="proof=PATH"):
        hypercert.save(hypercert.pagerank([[0, 1]]), "ranks.json")


@pytest.mark.parametrize(
    "text, objection",
    [
        ("c b a\nd c\n", None),
        ("d c\na c b\n", None),
        ("a b c\nc e\n", "has no vertex 'd'"),
        ("a b c\nc d\nc d\n", "3 edges, not 2"),
        ("a b d\nc d\n", "no match for the edge ['a', 'b', 'c']"),
    ],
)
def test_the_input_must_hold_the_hypergraph(cli, text, objection):
    hypercert.pagerank([["a", "b", "c"], ["c", "d"]], proof="p.zip")
    Path("data.txt").write_text(text)
    run = cli("verify", "p.zip", "--input", "data.txt", "--format", "edges")
    assert run.code == (1 if objection else 0)
    assert (objection or "the input holds its data") in run.out


def test_the_input_must_have_the_weights_the_direction_and_what_it_states_of_the_problem():
    problem = hypercert.Problem([[0, 1], [1, 2]], [1, 0, 0], [1, 2], fixed={2: 0})
    hypercert.solve(problem, proof="p.zip")
    hypercert.save(problem, "problem.json")
    assert hypercert.verify("p.zip", "problem.json") and hypercert.verify(
        "p.zip", problem.hypergraph
    )
    for other in (
        [[0, 1], [1, 2]],
        certify.Hypergraph(3, [[0, 1], certify.Directed([1], [2])], [1, 2]),
        problem.replace(demand=[2, 0, 0]),
        problem.replace(fixed={2: 1}),
        problem.replace(lam=1),
    ):
        found = hypercert.verify("p.zip", other)
        assert (found.status, found.answer) == ("rejected", None)


def test_the_input_may_be_a_table_or_a_system(cli):
    table = "--table", "--name-column", "Vehicle", "--label-column", "kind"
    cli("label", "vehicles.csv", *table, "--proof", "p.zip")
    assert cli("verify", "p.zip", "--input", "vehicles.csv", *table).code == 0
    for name, text in {"A.txt": "2 -1\n-1 2\n", "B.txt": "2 -1\n-1 3\n", "b.txt": "3\n0\n"}.items():
        Path(name).write_text(text)
    cli("solve", "A.txt", "--system", "--demand", "b.txt", "--proof", "p.zip")
    assert [cli("verify", "p.zip", "--input", f, "--system").code for f in ("A.txt", "B.txt")] == [
        0,
        1,
    ]


def test_a_matrix_states_its_whole_diagonal():
    Path("L.txt").write_text("1 -1\n-1 1\n")
    for more, status in (({}, "certified"), ({"mass": 1}, "rejected"), ({"lam": 1}, "rejected")):
        hypercert.solve(
            hypercert.read_problem("L.txt", [1, -1], system=True).replace(**more), proof="p.zip"
        )
        assert hypercert.verify("p.zip", "L.txt", system=True).status == status
