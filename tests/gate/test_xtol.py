"""The gate on the error at each vertex."""

import json
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import sparse
from scipy.sparse.linalg import spsolve

import certify
from hypercert import InputError, Problem, gate
from hypercert.testing import assert_optimal

from ..certify import cases, general
from .by_hand import CHAIN, CHAIN_X
from .test_yardstick import modest_problems, parsed

# x = (1, 1/2, 0) by name.
HELD = Problem([["a", "b"], ["b", "c"]], fixed={"a": 1, "c": 0})
# 2(a - c) + a = 3, b = 1 and 2(c - a) + c = 0, since b stays between the others.
MASSIVE = Problem([[0, 1, 2]], [3, "3/2", 0], [2], mass=[1, "1", 1])
MASSIVE_X = [Fraction(9, 5), Fraction(3, 2), Fraction(6, 5)]


def conditions(verdict):
    return [violation.condition for violation in verdict.violations]


def grid(side):
    """A power grid with float conductances, a small load everywhere, and a pad at each corner."""
    random, node = np.random.default_rng(0), np.arange(side * side).reshape(side, side)
    u = np.concatenate([node[:, :-1].ravel(), node[:-1].ravel()])
    v = np.concatenate([node[:, 1:].ravel(), node[1:].ravel()])
    weights, load = random.uniform(0.5, 2, len(u)), -random.uniform(0, 0.05 / side**2, side**2)
    pads = node[[0, 0, -1, -1], [0, -1, 0, -1]]
    links = sparse.coo_array((weights, (u, v)), shape=(side**2, side**2))
    laplacian = sparse.csr_array(sparse.csgraph.laplacian(links + links.T))
    free, x = np.setdiff1d(node, pads), np.ones(side**2)
    x[free] += spsolve(sparse.csc_array(laplacian[free][:, free]), load[free])
    edges = np.column_stack([u, v]).tolist()
    return Problem(edges, load, weights, fixed=dict.fromkeys(pads.tolist(), 1)), x


def test_one_node_of_a_grid_that_is_off_is_named_with_its_error():
    problem, x = grid(40)
    assert gate(problem, x, xtol=1e-10)
    x[777] -= 3e-6
    by_energy, by_vertex = gate(problem, x), gate(problem, x, xtol=1e-6)
    assert (by_energy.status, by_vertex.status) == ("certified", "rejected")
    for verdict in (by_energy, by_vertex):
        assert verdict.x_error_vertex == 777 and "at vertex 777" in str(verdict)
        assert 2.999e-6 < verdict.x_error_at_least <= verdict.x_error_at_most < 3.001e-6
    assert "too low" in str(by_vertex) and by_vertex.violations[0].vertex == 777
    table = by_vertex.to_pandas()
    assert table["error"].idxmin() == table["error_at_most"].idxmax() == 777
    assert "error" in by_vertex.plot(Figure().subplots()).get_title().lower()


@pytest.mark.parametrize(("problem", "x"), [(HELD, [1, Fraction(1, 2), 0]), (MASSIVE, MASSIVE_X)])
@pytest.mark.parametrize("margin", ["1e-3", "1e-7", "1e-18"])
@pytest.mark.parametrize("sign", [1, -1])
def test_both_sides_of_the_threshold(problem, x, margin, sign):
    def status(share):
        return gate(problem, [x[0], x[1] + sign * share / 100, x[2]], xtol="0.01").status

    assert (status(1 - Fraction(margin)), status(1 + Fraction(margin))) == ("certified", "rejected")


@settings(max_examples=25)
@given(
    modest_problems(masses=st.integers(1, 5)),
    st.lists(cases.small, min_size=5, max_size=5),
    st.sampled_from([Fraction(999, 1000), Fraction(1001, 1000)]),
)
def test_the_figures_enclose_the_known_error(solved, noise, share):
    stated, best = solved
    noise = [step / 1000 for step in noise[: len(best["x"])]]
    x = [value + step for value, step in zip(best["x"], noise, strict=True)]
    error = max(map(abs, noise))
    verdict = gate(parsed(stated), x, xtol=error * share or "1e-9")
    assert verdict.x_error_at_least <= error <= verdict.x_error_at_most
    assert verdict.status == ("certified" if share > 1 or not error else "rejected")
    assert general.clipped(stated, x) == list(verdict.certificate.x)


def test_alone_it_is_the_whole_tolerance_and_otherwise_a_further_one():
    x = [1.005, 0.505, 0]
    assert gate(HELD, x, xtol=0.01) and gate(HELD, x, xtol=0.01).allowed is None
    assert conditions(gate(HELD, x, xtol=0.01, bound_tol=1e-6)) == ["x_bounds"]
    assert conditions(gate(HELD, x, xtol=0.01, rtol=1e-6)) == ["x_bounds", "suboptimal"]
    assert conditions(gate(HELD, [1, 0.505, 0], xtol=0.001, rtol=0.1)) == ["x_error"]


def test_it_is_the_x_given_that_is_measured_and_not_the_clipped_one():
    verdict = gate(HELD, [1.25, 0.5, 0], xtol=0.01)
    assert conditions(verdict) == ["x_error"] and verdict.x_error_vertex == "a"
    assert verdict.x_error_at_least == verdict.x_error_at_most == Fraction(1, 4)


def test_a_floating_component_may_take_any_constant():
    problem = Problem([[0, 1], [1, 2], [2, 3], [4, 5]], [1, 0, 0, -1, 1, -1, 0])
    x = np.array([103, 102, 101, 100, -6, -7, 55.0])
    assert gate(problem, x, xtol=1e-9)
    for v in range(4):  # The best constant halves the error of one stray vertex.
        stray = x + (np.arange(7) == v) / 4
        verdict = gate(problem, stray, xtol=0.12)
        assert (verdict.status, verdict.x_error_vertex) == ("rejected", v)
        assert gate(problem, stray, xtol=0.13) and "best constant" in str(verdict)


def test_where_the_minimizer_is_not_unique_it_is_loose_unless_x_is_far_from_all():
    # Vertex 5 may lie anywhere from 1.75 to 2.75.
    verdict = gate(CHAIN, CHAIN_X, xtol=1e-3)
    assert (verdict.status, verdict.x_error_vertex) == ("loose", 5)
    assert verdict.x_error_at_least == 0 and "not unique" in str(verdict)
    assert gate(CHAIN, CHAIN_X, xtol=1)
    wrong = gate(CHAIN, [2.75, 1.75, 1.35, 1.0, 0.0, 2.0], xtol=1e-3)
    assert (wrong.status, wrong.x_error_vertex) == ("rejected", 2)


def test_on_a_hypergraph_nothing_is_bounded_unasked():
    verdict = gate(CHAIN, CHAIN_X)
    assert verdict.x_error_at_most is verdict.x_error_at_least is verdict.x_error_vertex is None


def test_a_good_eta_does_not_stand_in_for_the_bounds():
    problem, eta = Problem([[0, 1], [1, 2]], [1, 0, -1], [1, "1e9"]), [1, -1, 1, -1]
    verdict = gate(problem, [1.0001, 1e-9, 0], eta, rtol=1e-6, xtol=1e-6)
    assert conditions(verdict) == ["x_error"] and verdict.eta_status == "good"


def test_the_assertion_and_bad_tolerances():
    assert assert_optimal(HELD, [1, 0.501, 0], xtol=0.01).x_error_vertex == "b"
    with pytest.raises(AssertionError, match=r"off by at least 0\.0009+ at vertex b"):
        assert_optimal(HELD, [1, "0.50099999", 0], xtol=1e-4)
    with pytest.raises(InputError, match="xtol"):
        gate(HELD, [1, 0.5, 0], xtol=-1)
    with pytest.raises(InputError, match="quadratic"):
        gate(Problem([[0, 1, 2, 3]], [1, 0, 0, -1], split="star"), [0] * 4, xtol=1)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cases").mkdir()
    certify.save(HELD, "cases/a.json")
    Path("cases/a.x.csv").write_text("1\n0.50001\n0\n")


def test_the_command_its_report_and_its_certificate(cli, folder):
    call = ("gate", "cases/a.json", "--x", "cases/a.x.csv", "-o", "c.json")
    result = cli(*call, "--xtol", "1e-6", "--json", "--report", "r.html", "--plot", "p.svg")
    found = json.loads(result.out)
    assert result.code == 1 and found["x_error_vertex"] == found["x_errors"][0]["name"] == "b"
    least, most = (Fraction(found[f"x_error_at_{side}"]) for side in ("least", "most"))
    assert 0.99e-5 < least <= Fraction(1, 10**5) <= most < 1.01e-5
    page = Path("r.html").read_text()
    drawing = ElementTree.fromstring(page[page.index("<svg") : page.index("</svg>") + 6])
    assert "b" in {text.text for text in drawing.iter("text")} and "too high" in page
    assert Path("p.svg").exists() and not Path("c.json").exists()

    assert "\nx error   at least " in cli(*call).out
    assert cli(*call, "--xtol", "2e-5").code == 0
    recheck = ("check", "cases/a.json", "c.json", "--rtol", "1e-6", "--xtol")
    assert (cli(*recheck, "2e-5").code, cli(*recheck, "1e-6").code) == (0, 3)


def test_a_folder_and_its_journal(cli, folder):
    call = ("gate", "cases", "--resume", "journal", "--jobs", 1)
    assert "x error   at least" in cli(*call).out and cli(*call).code == 0
    assert (cli(*call, "--xtol", "1e-6").code, cli(*call, "--xtol", "1e-4").code) == (1, 0)
