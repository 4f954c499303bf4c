"""A gate's verdict, whatever it is, can be handed to someone else."""

import json
from pathlib import Path

import pytest

import certify
from hypercert import Problem, gate, verify

from ..verify.samples import members, write
from ..verify.test_round_trips import without_a_solver
from .by_hand import CHAIN, CHAIN_ETA, CHAIN_X, ONE_EDGE
from .test_cuts import CUT
from .test_xtol import HELD, MASSIVE, MASSIVE_X

CLOSE_CALL = {"atol": "0.00500000000000000000000000001", "xtol": 1}
CASES = [
    (CHAIN, CHAIN_X, {"eta": CHAIN_ETA}, "certified"),
    (ONE_EDGE, [1, 1, 0], {}, "rejected"),
    (HELD, [1.01, 0.5, 0], {}, "rejected"),
    (HELD, [1, 0.501, 0], {"xtol": 0.01}, "certified"),
    (HELD, [1, 0.501, 0], {"xtol": 0.0001}, "rejected"),
    (Problem([[0, 1]], [1, -1]), [8, 7], {"xtol": 1e-9}, "certified"),
    (MASSIVE, [MASSIVE_X[0], "1.6", MASSIVE_X[2]], CLOSE_CALL, "certified"),
    (CHAIN, CHAIN_X, {"xtol": 1e-3}, "loose"),
    (CUT, {"s", "a"}, {"value": 0.5}, "rejected"),
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_each_verdict_is_derived_again_with_no_solver(fixtures):
    for i, (problem, x, options, status) in enumerate(CASES):
        first, again = gate(problem, x, **options, proof=f"{i}.zip"), verify(f"{i}.zip", problem)
        assert again.holds and first.status == again.status == status, i
        for name in ("gap", "violations", "x_error_at_most", "x_error_vertex"):
            assert getattr(again.answer, name) == getattr(first, name), (i, name)
    assert "certificates/1.json" in members("6.zip")
    codes, _ = without_a_solver(fixtures.parent, *(f"verify {i}.zip" for i in range(len(CASES))))
    assert codes == [{"certified": 0, "rejected": 1, "loose": 3}[case[-1]] for case in CASES]


@pytest.mark.parametrize(("problem", "x", "options", "status"), CASES)
def test_no_other_status_holds(problem, x, options, status):
    gate(problem, x, **options, proof="p.zip")
    proof = members("p.zip")
    proof["answer.json"]["status"] = "rejected" if status == "certified" else "certified"
    assert not verify(write("forged.zip", proof)).holds


def test_a_test_cannot_be_switched_off_or_its_bars_left_out():
    gate(HELD, [1, 0.501, 0], xtol=0.01, proof="p.zip")
    proof = members("p.zip")
    del proof["certificates/0.json"]["bars"]
    assert not verify(write("forged.zip", proof)).holds
    proof["question.json"]["parameters"]["tolerance"]["xtol"] = None
    with pytest.raises(certify.InputError, match="xtol"):
        verify(write("forged.zip", proof))


def test_the_command(cli):
    certify.save(ONE_EDGE, "p.json")
    Path("x.csv").write_text("nan\n1\n0\n")
    call = ("gate", "p.json", "--x", "x.csv", "--proof", "p.zip")
    assert "no proof is written" in cli(*call).err and not Path("p.zip").exists()
    Path("x.csv").write_text("1\n1\n0\n")
    assert cli(*call).code == 1
    result = cli("verify", "p.zip", "--json")
    assert result.code == 1 and json.loads(result.out)["holds"]
    assert "does not apply" in cli("gate", ".", "--proof", "q.zip").err


def test_the_reader_is_warned_where_the_author_could_choose_the_yardstick():
    # Every x with x[1] >= 0 is a minimizer, of energy x[1].
    gate(Problem([[0, 1]], [0, 1], fixed={0: 0}, cost="linear"), [0, 5], proof="tied.zip")
    gate(CUT, {"s", "a"}, proof="cut.zip")
    assert "author chose" in str(verify("tied.zip")) and "author" not in str(verify("cut.zip"))
