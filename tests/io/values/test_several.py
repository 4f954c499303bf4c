"""Tables with a column of values for each of several problems."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import hypercert
from hypercert import Hypergraph, InputError
from hypercert._io import read_named_columns, read_value_columns, write_potential_columns

pytestmark = pytest.mark.filterwarnings("ignore:.*(skipped|index only|floats may miss)")
GRAPH = Hypergraph(range(1, 4), [])
A, B = [1, 0, -1], [0.5, 0, -0.5]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,a,b/3,-1,-0.5/1,1,0.5", {"a": A, "b": B}),
        ("a;Node;b/-1;3;-0,5/1;1;0,5", {"a": A, "b": B}),
        ("Knoten,2020,2021/3,-1,-0.5/1,1,0.5", {"2020": A, "2021": B}),
        ("3 -1 -0.5/1 1 0.5", {"1": A, "2": B}),
        ("1 0.5/0 0/-1 -0.5", {"1": A, "2": B}),
        ("a b/1 0.5/0 0/-1 -0.5", {"a": A, "b": B}),
        (",a,b/3,-1,-0.5/1,1,0.5", {"a": A, "b": B}),
        (",a,b/0,1,0.5/1,0,0/2,-1,-0.5", {"a": A, "b": B}),
        (",bus,a/0,3,-1/1,1,1", {"a": A}),
        ("1/0/-1", {"1": A}),
        ('{"a": [1, 0, -1], "b": [0.5, 0, -0.5]}', {"a": A, "b": B}),
        ('{"1": [1, 0.5], "3": [-1, -0.5]}', {"1": A, "2": B}),
        ('{"a": {"1": 1, "3": -1}, "b": {"1": 0.5, "3": -0.5}}', {"a": A, "b": B}),
    ],
)
def test_demands(saved, text, expected):
    assert read_value_columns(saved("a", text.replace("/", "\n")), GRAPH) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,a,a/1,1,2", "two columns are called 'a'"),
        ("name,a,b/1,1,", "line 2: '' is not a finite number"),
        ("name,a,b/one,1,2/2,1,2", "line 2: no vertex is called 'one'"),
        ("1,5,5/2,5,5/7,5,5", "line 3: no vertex is called '7'"),
        (",Knoten,a/0,3,5/1,1,5/2,2,5", "--columns name=Knoten or --columns name=1"),
        ("[[]]", "no values"),
        ("name,a,b", "no values"),
    ],
)
def test_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_value_columns(saved("a", text.replace("/", "\n")), GRAPH)


def test_an_array_has_no_names_and_columns_can_be_chosen(saved, tmp_path):
    np.save(path := tmp_path / "a.npy", np.array([[3, 0], [1, 0], [2, 1]]))
    assert read_value_columns(path, GRAPH) == {"1": [3, 1, 2], "2": [0, 0, 1]}
    path, options = saved("b", "p,q,k\n5,6,2\n"), SimpleNamespace(columns="name=k,value=q")
    assert read_value_columns(path, GRAPH, options) == {"q": [0, 6, 0]}


def test_an_empty_cell_leaves_its_vertex_free(saved):
    found = read_named_columns(saved("a", "name,a,b\n1,7,NA\n3,,2\n"), GRAPH)
    assert {k: (list(at), x) for k, (at, x) in found.items()} == {"a": ([0], [7]), "b": ([2], [2])}


@pytest.mark.parametrize("name", ["x.csv", "x.json", "x.npy"])
def test_several_potentials_are_written_side_by_side(tmp_path, name):
    verdicts = {}
    for heading, top in (("low", 1), ("high", 3)):
        problem = hypercert.Problem([[0, 1], [1, 2]], {}, fixed={0: 0, 2: top})
        verdicts[heading] = hypercert.check(problem, hypercert.solve(problem).certificate)
    saved = write_potential_columns(tmp_path / name, verdicts)
    found = read_value_columns(tmp_path / name, problem.hypergraph)
    assert list(found) == (["1", "2"] if name == "x.npy" else ["low", "high"])
    assert list(found.values()) == saved
    assert np.allclose([x.floats() for x in saved], [[0, 0.5, 1], [0, 1.5, 3]])


@pytest.mark.parametrize("name", ["x.csv", "x.json", "x.npy"])
@pytest.mark.parametrize("headings", [["value"], ["a", "b"]])
def test_proved_bounds_are_written_beside_x_and_rounded_outward(tmp_path, name, headings):
    problem = hypercert.Problem([[0, 1], [1, 2]], {}, [1, 2], fixed={0: 1, 2: 0})
    verdict = hypercert.solve(problem, xtol="1e-25").verdict
    write_potential_columns(path := tmp_path / name, dict.fromkeys(headings, verdict))
    found = read_value_columns(path, problem.hypergraph)
    if name != "x.npy":
        several = ["a", "a_lower", "a_upper", "b", "b_lower", "b_upper"]
        assert list(found) == (["value", "lower", "upper"] if len(headings) == 1 else several)
    *_, lower, upper = found.values()
    proved, width = verdict.enclosure, 1e-15 if name == "x.npy" else 3e-25
    for v, x in enumerate([1, Fraction(1, 3), 0]):  # By hand: a divider of 1 and 2 siemens.
        assert lower[v] <= proved.lower.value[v] <= x <= proved.upper.value[v] <= upper[v]
        assert upper[v] - lower[v] < width
