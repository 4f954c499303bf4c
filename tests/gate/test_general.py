"""The gate on fixed values, masses, bounds, directed edges and linear systems."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import io, sparse

import certify
from hypercert import Directed, InfeasibleError, Problem, gate
from hypercert._gate.centring import centre
from hypercert.testing import assert_optimal

from ..certify import general, reference
from .by_hand import energy

# x = (1, 1/2, 0), and OPT = 1/4.
HELD = Problem([[0, 1], [1, 2]], fixed={0: 1, 2: 0})
# x = (1, 0), where the floor holds up vertex 1. OPT = -1.
FLOOR = Problem([[0, 1]], [2, -2], mass=1, at_least=0)


def conditions(verdict):
    return [violation.condition for violation in verdict.violations]


@settings(max_examples=40)
@given(general.feasible_answers())
def test_the_status_follows_from_the_known_optimum(drawn):
    stated, best, other = drawn
    text = json.dumps({"format": "hypercert-problem"} | stated, default=str)
    problem, optimum = certify.parse_problem(text), reference.primal(stated, best["x"])
    assert gate(problem, best["x"]).upper == optimum and gate(problem, best["x"])
    value, yardstick = reference.primal(stated, other["x"]), energy(stated, best["x"])
    verdict = gate(problem, other["x"])
    assert verdict.upper == value and verdict.error_at_least <= value - optimum <= verdict.gap
    allowed = yardstick / 10**6
    assert verdict.status == ("certified" if value - optimum <= allowed else "rejected")
    if verdict.relative_error_at_most is not None:
        relative = (value - optimum) / yardstick
        assert verdict.relative_error_at_least <= relative <= verdict.relative_error_at_most


def test_only_a_component_with_no_mass_and_no_bound_may_shift():
    problem = Problem([[0, 1], [2, 3]], [1, -1, 1, -1, 3], mass={2: 1, 4: 2})
    assert gate(problem, [8, 7, 0, -1, 1.5])
    assert not gate(problem, [8, 7, 1, 0, 1.5]) and not gate(problem, [8, 7, 0, -1, 0])


def test_the_short_shift_leaves_a_held_component_alone():
    weights = [1 + Fraction(i, 2**50) for i in range(1, 61, 2)]
    edges = [[0, 1], *([2 * i + 2, 2 * i + 3] for i in range(30))]
    edges += [edge[:1] for edge in edges[1:]]
    problem = Problem(edges, [0, 1, *[1, -1] * 30], [1, *weights, *[1] * 30], fixed={0: 5})
    x = [5, 6, *(value for w in weights for value in (float(1 / w), 0))]
    with certify.limits(total_bits=200_000):
        assert centre(problem, certify.Vector(x)).nudged
        verdict = gate(problem, x)
        assert verdict and verdict.certificate.x[:2] == [5, 6]
        assert gate(problem, [5, 7, *x[2:]]).status == "rejected"


def test_x_is_judged_clipped_and_the_largest_move_is_told():
    verdict = gate(HELD, [1 + 2**-30, 0.5, -(2**-40)])
    assert verdict and verdict.upper == Fraction(1, 4)
    assert (verdict.clipped, verdict.largest_move) == (2, Fraction(1, 2**30))
    assert "judged clipped; the largest move is 9.314e-10, at vertex 0" in str(verdict)
    assert "clipped" not in str(gate(HELD, [1, 0.5, 0]))


def test_a_bound_that_no_float_holds():
    problem = Problem([[0, 1]], [0, -1], mass=1, at_least="1/3")
    assert gate(problem, [1 / 3, 1 / 3]).upper == Fraction(4, 9)
    assert conditions(gate(problem, [1 / 3, 1 / 3], bound_tol=0)) == ["x_bounds"] * 2


def test_a_huge_x_buys_no_slack():
    # Vertex 2 costs nothing however high it is.
    problem = certify.Problem(
        [[0, 1], Directed([0], [2])], [2, -2, 0], mass=[1, 1, 0], at_least={1: 0}
    )
    assert gate(problem, [1, 0, 1e30])
    verdict = gate(problem, [1, -0.001, 1e30])
    assert verdict.status == "rejected" and conditions(verdict) == ["x_bounds"]
    assert "x is 0.001 below its lower bound at vertex 1" in str(verdict)


def test_an_x_below_the_optimum_by_ignoring_a_bound_is_rejected():
    verdict = gate(FLOOR, [Fraction(2, 3), Fraction(-2, 3)])  # P = -4/3 there.
    assert conditions(verdict) == ["x_bounds", "suboptimal"] and verdict.upper == Fraction(-8, 9)
    assert min(verdict.reference) >= 0


def test_the_fixed_vertices_constant_does_not_loosen_the_tolerance():
    loaded = Problem([[0, 1], [1, 2]], [10**12, 0, 0], fixed={0: 1, 2: 0})
    heavy = Problem([[0, 1], [1, 2]], fixed={0: 1, 2: 0}, mass={0: 10**12})
    for problem in (HELD, loaded, heavy):
        assert gate(problem, [1, 0.5001, 0])
        verdict = gate(problem, [1, 0.6, 0])  # An error of 1/100, against 1/4.
        assert not verdict and float(verdict.relative_error_at_least) == pytest.approx(0.04)


def test_where_the_optimum_has_no_energy_only_atol_lets_noise_pass():
    problem = Problem([[0, 1, 2]], [5, 0, 0], fixed={0: 1})
    assert "only --atol" in str(gate(problem, [1, 1, 1 + 2**-50]))
    assert gate(problem, [1, 1, 1 + 2**-50], atol=1e-20) and gate(problem, [1, 1, 1])


@pytest.mark.parametrize("eta", [None, [1.0, -1.0], [-1.0, 1.0]])
@pytest.mark.parametrize("x", [[0, 1], [0, 1e30]])
def test_a_problem_with_no_optimum_passes_nothing(x, eta):
    with pytest.raises(InfeasibleError):
        gate(certify.Problem([Directed([0], [1])], [-1, 1]), x, eta, atol=1e99)


def test_eta_on_directed_edges():
    problem = certify.Problem([Directed([0], [1]), Directed([1], [0])], [1, -1])
    verdict = gate(problem, [1, 0], [1 + 1e-10, -1, -1e-10, 1e-10])
    assert verdict and verdict.eta_status == "good" and verdict.reference is None
    assert not gate(problem, [0.5, 0], [0.5, -0.5, -0.5, 0.5])  # Right, were there no direction.


@pytest.mark.parametrize(
    ("problem", "x", "slip"),
    [
        (FLOOR, [-1, 0], "sign"),
        (FLOOR, [0.5, 0], "half"),
        (HELD, [-1, -0.5, 0], "sign"),
        (HELD, [255, 127.5, 0], "scale"),
        (certify.Problem([Directed([0], [1, 2])], [2, -1, -1]), [-2, 0, 0], "sign"),
        # x = (1, 1 + 4/f) with a factor f on the energy.
        (Problem([[0, 1]], [0, 4], fixed={0: 1}), [1, 3], "half"),
        (Problem([[0, 1]], [0, 4], fixed={0: 1}), [1, 9], "double"),
        (Problem([[0, 1]], [0, 4], fixed={0: 1}), [1, 4], None),
        (HELD, [1, 0.25, 0], None),
    ],
)
def test_slips(problem, x, slip):
    verdict = gate(problem, x)
    assert (verdict.status, verdict.slip) == ("rejected", slip)


def test_the_error_is_placed_at_a_mass_and_on_the_tail_of_an_edge():
    lonely = gate(Problem([[0, 1]], [1, -1, 2], mass={2: 1}), [1, 0, 3]).to_pandas()
    assert lonely["share"].round(3).tolist() == [0, 0, 1]
    # Vertex 2 should be no higher than the head. Vertex 3 may be as high as it likes.
    problem = certify.Problem([Directed([0, 2], [1, 3])], [1, -1, 0, 0], at_least={1: 0})
    assert gate(problem, [1, 0, 5, 99]).to_pandas()["share"].idxmax() == 2


def test_the_assertion_takes_bound_tol():
    assert assert_optimal(FLOOR, [1, -0.001], bound_tol=0.01).clipped == 1
    with pytest.raises(AssertionError, match="below its lower bound"):
        assert_optimal(FLOOR, [1, -0.001])
    with pytest.raises(certify.InputError, match="bound_tol"):
        assert_optimal(FLOOR, [1, 0], bound_tol=-1)


PATH = "2 3\n1 2\n2 3\n"


def test_the_command_and_no_certificate_for_an_x_outside_its_bounds(cli, write):
    write({"p.hgr": PATH, "fixed.csv": "1,1\n3,0\n", "x.csv": "1.001\n0.5\n0\n"})
    call = ("gate", "p.hgr", "--fixed", "fixed.csv", "--x", "x.csv", "-o", "c.json", "--json")
    result = cli(*call, "--report", "r.html")
    found = json.loads(result.out)
    assert result.code == 1 and not Path("c.json").exists()
    assert found["violations"] == [
        {"condition": "x_bounds", "vertex": 0, "name": "1", "residual": "1/1000"}
    ]
    assert (found["clipped"], found["largest_move"], found["largest_move_at"]) == (1, "0.001", "1")
    assert "judged clipped" in Path("r.html").read_text() and found["input"]["vertices"] == 3
    assert cli(*call, "--bound-tol", "0.01").code == 0
    assert cli("check", "p.hgr", "--fixed", "fixed.csv", "c.json", "--rtol", "1e-6").code == 0


@pytest.mark.parametrize("stray", ["c/a.mass", "c/mass.csv", "out/a.mass.csv"])
def test_a_side_file_that_no_case_takes_is_named(cli, write, stray):
    write({"c/a.hgr": PATH, "c/a.fixed.csv": "1,1\n3,0\n", "out/a.x.csv": "1\n0.5\n0\n"})
    assert cli("gate", "c", "--x", "out").err == cli("gate", "c", "--x", "out/../c").err == ""
    write({stray: "1\n1\n1\n"})
    assert f"{stray} is not used" in cli("gate", "c", "--x", "out").err


def test_a_folder_with_side_files(cli, write):
    write({"c/a.hgr": PATH, "c/a.fixed.csv": "1,1\n3,0\n", "c/a.x.csv": "1\n0.5\n0\n"})
    write({"c/b/problem.hgr": "1 2\n1 2\n", "c/b/demand.csv": "2\n-2\n", "c/b/x.csv": "1\n0\n"})
    write({"c/b/mass.csv": "1\n1\n", "c/b/at-least.csv": "2,0\n", "c/b/at_most.csv": "1,5\n"})
    # Cases whose own names look like those of side files.
    for name in ("fixed", "a.mass"):
        write({f"c/{name}.json": certify.dumps(HELD), f"c/{name}.x.csv": "1\n0.5\n0\n"})
    write({"c/typo.fixed.csv": "1,1\n"})
    result = cli("gate", "c", "--jobs", 1)
    assert result.code == 0 and result.out.endswith("4 cases: 4 certified\n")
    assert "files for --at-least, --at-most, --demand, --mass" in result.out
    assert "typo.fixed.csv is not used" in result.err
    assert "--mass does not apply: the case has" in cli("gate", "c", "--jobs", 1, "--mass", 1).out
    Path("c/a.mass.x.csv").unlink()
    write({"c/typo.txt": "1 2\n"})
    out = cli("gate", "c", "--jobs", 1).out
    assert "a.mass: no x file" in out and "typo: no x file" in out


def test_a_folder_of_systems_and_a_case_with_no_optimum(cli, write):
    write({"c/a.demand.csv": "1\n0\n", "c/a.x.csv": "2/3\n1/3\n"})
    io.mmwrite("c/a.mtx", sparse.coo_array(np.array([[2, -1], [-1, 2]])))
    assert cli("gate", "c", "--system").code == 0
    write({"c/a.x.csv": "1\n0.5\n"})
    assert cli("gate", "c", "--system").code == 1
    write({"d/a.json": certify.dumps(Problem([[0, 1]], [1, 0], at_least=0)), "d/a.x.csv": "1\n0\n"})
    assert cli("gate", "d").code == cli("gate", "d/a.json", "--x", "d/a.x.csv").code == 2
