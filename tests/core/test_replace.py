"""``Problem.replace`` gives what the constructor would, on the same hypergraph."""

import pytest

import certify
from hypercert import InputError, Problem, read_problem

EDGES = [[3, 2, 1, 0], [0, 7]]  # Names that could be taken for positions.
BASE = {"demand": {3: 1}, "fixed": {0: 2}, "at_least": -1, "at_most": {1: 5}, "mass": {7: 1}}


def terms(problem):
    bounds = (problem.at_least, problem.at_most)
    numbers = (problem.demand, problem.mass, problem.weights, *(bound.value for bound in bounds))
    masks = [bound.present.tolist() for bound in bounds]
    return problem.edges, problem.cost, problem.lam, masks, [list(vector) for vector in numbers]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"demand": {1: "1/3"}},
        {"demand": None},
        {"fixed": {2: 0}},
        {"fixed": None},
        {"at_least": {1: 0}, "at_most": None},
        {"mass": 2, "lam": "1/8"},
        {"cost": "linear", "split": "star"},
        {"weights": [2, 3]},
        {"fixed": None, "at_least": None, "at_most": None, "mass": None, "balance": True},
    ],
)
def test_each_term(changes):
    base = Problem(EDGES, **BASE)
    assert terms(base.replace(**changes)) == terms(Problem(EDGES, **BASE | changes))
    assert terms(base) == terms(Problem(EDGES, **BASE))


def test_the_hypergraph_is_shared_and_a_list_is_in_its_order():
    base = Problem(EDGES, **BASE)
    other = base.replace(demand=[1, 2, 3, 4, 5])
    assert other.hypergraph is base.hypergraph and list(other.demand) == [1, 2, 3, 4, 5]


def test_a_split_can_be_changed_or_taken_away():
    star = Problem(EDGES, **BASE, split="star")
    for split in ("clique", None):
        assert terms(star.replace(split=split)) == terms(Problem(EDGES, **BASE, split=split))


def test_a_files_fixed_values_are_freed_too(tmp_path):
    certify.save(Problem(EDGES, fixed={0: 2}), tmp_path / "p.json")
    found = read_problem(tmp_path / "p.json").replace(fixed={7: 1})
    assert terms(found) == terms(Problem(EDGES, fixed={7: 1}))


def test_a_fixed_value_must_keep_to_the_bounds():
    with pytest.raises(InputError, match="must be at least -1"):
        Problem(EDGES, **BASE).replace(fixed={0: -2})
