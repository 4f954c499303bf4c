"""What the campaign finds and what it lets pass, with the solver called in this process."""

from fractions import Fraction

import pytest

import hypercert
from hypercert import Problem
from hypercert._fuzz.campaign import Campaign, Finding
from hypercert._fuzz.replies import Answer
from hypercert._fuzz.search import explore
from hypercert._fuzz.shrinking import shrink
from hypercert._gate import Tolerance, as_potential
from hypercert.strategies import problems

from . import planted


class Direct:
    def __init__(self, function):
        self.function = function

    def call(self, problem, seconds):
        return Answer(as_potential(problem, self.function(problem)))

    def prepare(self):
        pass

    close = prepare


def campaign_on(function, atol=0):
    return Campaign(Direct(function), Tolerance.of("1e-6", atol), timeout=10)


def first_finding(campaign, count, **bounds):
    findings = []

    def visit(problem):
        result = campaign.attempt(problem)
        return findings.append(result) if isinstance(result, Finding) else result

    explore(problems(**bounds), visit, count, seed=0)
    return findings[0] if findings else None


@pytest.mark.parametrize(
    "solver",
    [
        planted.weights_ignored,
        planted.last_pin_skipped,
        planted.absolute_tolerance,
        planted.parallel_edges_overwritten,
        planted.first_component_only,
        planted.clique_expansion,
    ],
)
def test_a_planted_bug_is_found_and_shrunk(solver):
    campaign = campaign_on(solver)
    finding, repeats = campaign.minimize(first_finding(campaign, 200), {})
    assert repeats and finding.kind == "wrong" and len(finding.problem.hypergraph.pins) <= 12
    assert not hypercert.gate(finding.problem, solver(finding.problem))


def test_a_correct_solver_passes_even_at_the_widest_bounds():
    assert (
        first_finding(campaign_on(planted.correct), 60, max_scale="1e60", max_spread="1e12") is None
    )


def test_what_doubles_cannot_do_is_excused_and_no_more():
    # Half the optimum lies in a difference of 2⁻⁶⁰ at a height near 1, which no doubles hold.
    problem = Problem([[0, 1], [1, 2], [2, 3]], [2**60 + 1, -(2**60), 0, -1], [2**120, 1, 2**121])
    campaign = campaign_on(planted.correct)
    assert not hypercert.gate(problem, planted.correct(problem))
    assert not isinstance(campaign.attempt(problem), Finding) and campaign.remarks["excused"] == 1
    assert isinstance(campaign_on(lambda _: [1e-9, 0, 0, 0]).attempt(problem), Finding)


def test_noise_passes_at_zero_demand_and_a_real_error_does_not():
    problem = Problem([[0, 1]], [0, 0])
    assert not isinstance(campaign_on(lambda _: [1e-9, 0]).attempt(problem), Finding)
    assert isinstance(campaign_on(lambda _: [0.1, 0]).attempt(problem), Finding)
    strict = campaign_on(lambda _: [1e-9, 0], atol=Fraction(1, 10**30))
    assert isinstance(strict.attempt(problem), Finding)


def test_shrinking_keeps_to_the_bounds():
    edges = [[0, 1, 2, 3], [3, 4, 5], [5, 6, 7, 0], [2, 6, 8]]
    start = Problem(edges, [5, 0, 0, -2, 0, 0, 1, 0, 0], [3, 5, 96, 7], lam=4)
    bounds = {"min_edge_size": 3, "connected": True, "regularized": True}
    small = shrink(start, lambda problem: problem.m >= 2, bounds)
    assert [len(edge) for edge in small.edges] == [3, 3] and small.lam == 1
    assert not small.hypergraph.components.any() and list(small.weights) == [1, 1]
    assert shrink(start, lambda problem: True, {}).edges == ((0, 1),)
