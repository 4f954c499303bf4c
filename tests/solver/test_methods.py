"""No method sees a problem that it would mistake."""

import json

import pytest
from gmpy2 import mpq

from benchmarks.cases import Case
from certify import Directed, InputError
from hypercert import Problem, solve
from hypercert_solver import proposing
from hypercert_solver.request import Feature, Request


def request_for(problem, support=False):
    return Request(problem, mpq("1e-9"), mpq(0), support, lambda gap: None)


@pytest.mark.parametrize(
    ("edges", "options", "features"),
    [
        ([[0, 1], [1, 2]], {"lam": 1, "fixed": {0: 1}}, Feature(0)),
        ([[0, 1, 2]], {}, Feature.HYPEREDGES),
        ([[0, 1], [1, 2]], {"at_least": 0}, Feature.BOUNDS),
        ([Directed([0], [1]), [1, 2]], {}, Feature.DIRECTED),
    ],
)
def test_the_features_of_a_problem(edges, options, features):
    request = request_for(Problem(edges, [1, 0, -1], **options))
    assert request.features == Feature.QUADRATIC | features


def test_a_method_is_asked_only_if_it_takes_every_feature(monkeypatch):
    methods = [
        proposing.Method(str(takes.value), takes, lambda request: iter([None]))
        for takes in (Feature.QUADRATIC, Feature.QUADRATIC | Feature.HYPEREDGES, Feature.LINEAR)
    ]
    monkeypatch.setattr(proposing, "METHODS", methods)
    problem = Problem([[0, 1, 2]], [1, 0, -1])
    assert [offer.method for offer in proposing.offers(request_for(problem))] == [methods[1].name]
    with pytest.raises(InputError, match="quadratic, hyperedges, support"):
        next(proposing.offers(request_for(problem, support=True)))


@pytest.mark.parametrize(
    ("method", "problem"),
    [
        ("interior-point", Problem([[0, 1, 2]], [1, 0, -1])),
        ("at-rest", Problem([[0, 1, 2]], [0, 0, 0], fixed={0: 1})),
        ("admm", Case("random", "lambda", 5000).problem()),
    ],
)
def test_a_solution_names_its_method(method, problem):
    assert solve(problem).method == method


def test_json_names_the_method(cli, examples):
    done = cli("solve", str(examples / "circuit.hgr"), "--pair", "1", "400", "--json")
    assert json.loads(done.out)["method"] == "interior-point"
