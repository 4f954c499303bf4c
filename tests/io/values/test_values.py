"""Files of values, in and out."""

import csv
import io
import re
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import certify
import hypercert
from certify import Hypergraph, MalformedError, Vector
from hypercert._io import (
    NotFiniteError,
    WrongLengthError,
    find_vertex,
    read_numbers,
    read_values,
    write_potentials,
    write_table,
    write_values,
)

from ..small import read

GRAPH = Hypergraph(range(1, 4), [[0, 1, 2]])


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("0.1\n1/3\n0x1.8p-3\n", "1/10 1/3 3/16"),
        ("+1.5\n-.5\n−2\n", "3/2 -1/2 -2"),
        ("x\n1\n2\n3\n", "1 2 3"),
        ("Vertex demand\n1\n2\n3\n", "1 2 3"),
        ("1 2 3\n", "1 2 3"),
        ("3,5\n1,-5\n", "-5 0 5"),
        ("1,5\n2,5\n3,0\n", "5 5 0"),
        ("1,5\n-0,5\n-1\n", "3/2 -1/2 -1"),
        ("1;1.234,5\n2;1.000\n", "2469/2 1000 0"),
        ('1,"1,234.5"\n2,"1,000"\n', "2469/2 1000 0"),
        ("1;1,234\n", "617/500 0 0"),
        ("1.000e+00 2.5e+00\n3.000e+00 1.0e+00\n", "5/2 0 1"),
        (",0\n3,0.5\n", "0 0 1/2"),
        (",name,value\n0,3,7\n", "0 0 7"),
        ("value,vertex\n3,1\n", "3 0 0"),
        ('[0.1, "1/3", 1e-30]', f"1/10 1/3 1/{10**30}"),
        ('{"3": 0.1}', "0 0 1/10"),
        ('{"over": 3, "values": [1, 2, 3]}', "1/3 2/3 1"),
        (npy(np.array([0.1, 0, 1], dtype=">f4")), "13421773/134217728 0 1"),
        (npy(np.array([[2**63], [0], [1]], dtype=np.uint64)), f"{2**63} 0 1"),
    ],
)
def test_read(saved, content, expected):
    values = read_values(saved("a", content), GRAPH, missing_is_zero=True)
    assert values == list(map(Fraction, expected.split()))


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        ("nan\n1\n2\n", NotFiniteError, "line 1"),
        ("NA\n1\n2\n", NotFiniteError, "line 1"),
        ("1,0\n2,-Inf\n3,0\n", NotFiniteError, "line 2"),
        ("1,\n2,0.5\n3,0.5\n", NotFiniteError, "line 1"),
        ("name,value\n1,\n2,\n3,\n", NotFiniteError, "line 2"),
        ("[0, NaN, 1]", NotFiniteError, "values[1]"),
        ("[0, 1, null]", NotFiniteError, "values[2]"),
        (npy(np.array([0, 1, np.inf])), NotFiniteError, "values[2]"),
        ("1\n2\n", WrongLengthError, "2 values, for 3 vertices"),
        ("1\n2\n3\n4\n", WrongLengthError, "4 values"),
        ("", WrongLengthError, "0 values"),
        ("1,0\n3,0\n", WrongLengthError, "no value for the vertex 2"),
        ("1,0\n2,0\n4,0\n", MalformedError, "line 3: no vertex is called '4'"),
        ("001,0\n2,0\n3,0\n", MalformedError, "line 1: no vertex is called '001'"),
        ("1,1\n1,2\n3,3\n", MalformedError, "line 2: the name '1' is repeated"),
        ('{"1": 0, "1": 1}', MalformedError, "repeated"),
        ("name,value\n1\n2\n3\n", MalformedError, "line 2"),
        ("name\n1\n2\n3\n", MalformedError, "the values are missing"),
        ("1,abc\n2,0\n3,0\n", MalformedError, "line 1: 'abc' is not a number"),
        ("0,5\n0,25\n1\n", MalformedError, "--decimal comma"),
        ('1,"1,234"\n', MalformedError, "--decimal"),
        ("1;0,5\n2;0.5\n", MalformedError, "line 2"),
        ("[true, 0, 1]", MalformedError, "not a number"),
        (npy(np.array([None] * 3)), MalformedError, "real numbers"),
        (npy(np.zeros((3, 2))), MalformedError, "shape"),
        (npy(np.zeros(3))[:-1], MalformedError, "size"),
        (npy(np.zeros(3))[:20], MalformedError, "not a valid .npy"),
    ],
)
def test_refused(saved, content, kind, message):
    with pytest.raises(MalformedError, match=re.escape(message)) as caught:
        read_values(saved("a", content), GRAPH, missing_is_zero=False)
    assert type(caught.value) is kind


def test_the_decimal_option_settles_a_column_of_commas(saved):
    path, comma = saved("a", "1,5\n2,5\n3,0\n"), SimpleNamespace(decimal="comma")
    assert read_values(path, GRAPH, missing_is_zero=False, options=comma) == [1.5, 2.5, 3]
    assert read_numbers(path, comma) == [1.5, 2.5, 3]
    with pytest.raises(MalformedError, match="--decimal comma"):
        read_numbers(path)


def test_other_columns_are_ignored_aloud(saved):
    with pytest.warns(UserWarning, match="error"):
        path = saved("a", "name,error,value\n2,0.5,7\n")
        assert read_values(path, GRAPH, missing_is_zero=True) == [0, 7, 0]


@pytest.mark.parametrize("edges", ["1 5 9\n", "003 001 002\n"])
def test_one_value_a_line_is_ambiguous_for_ids_with_gaps(saved, edges):
    graph = read(saved("a.txt", edges))[0]
    with pytest.raises(MalformedError, match="name,value"):
        read_values(saved("d.txt", "1\n0\n-1\n"), graph, missing_is_zero=True)


def test_a_name_is_found_in_either_unicode_spelling():
    assert find_vertex(Hypergraph(["a", "Zo\u00eb"], []), "Zoe\u0308") == 1


NAMES = st.lists(
    st.text("=+-@'\"#%,; \t\n07.aé\ufeff", max_size=4) | st.integers(-9, 9), unique=True
)


@pytest.mark.filterwarnings("ignore:a number and a text")
@pytest.mark.parametrize("name", ["x.csv", "x.tsv", "x.json", "x.csv.gz"])
@given(names=NAMES)
@example(names=["=1+1", "'=1+1", "007", 7, "7", "name", 'a" ,b', "# a", " a", "a", ""])
def test_what_we_write_reads_back_to_the_same_names(tmp_path, name, names):
    graph, values = Hypergraph(names, []), Vector(range(len(names)), 8)
    write_values(tmp_path / name, graph, values)
    assert read_values(tmp_path / name, graph, missing_is_zero=False) == values


def test_no_cell_that_we_write_is_a_formula(tmp_path):
    rows = [["=1+1", -0.5], ["@a", None], ["-a", "-1e-9"], ["007", "a;b"]]
    write_table(tmp_path / "a.csv", ["name", "value"], rows)
    expected = [["'=1+1", "-0.5"], ["'@a", ""], ["'-a", "-1e-9"], ["007", "a;b"]]
    assert list(csv.reader((tmp_path / "a.csv").read_text().splitlines()))[1:] == expected


def path_verdict(stiff, rtol, scale=1):
    """Unit flow along a path of weights 3, stiff and 7, whose drops are 1/weight."""
    weights = [Fraction(3), Fraction(stiff), Fraction(7)]
    problem = hypercert.Problem([[0, 1], [1, 2], [2, 3]], [scale, 0, 0, -scale], weights)
    x = [scale * sum(1 / w for w in weights[v:]) for v in range(4)]
    degrees = list(problem.hypergraph.degrees)
    mean = sum(d * value for d, value in zip(degrees, x, strict=True)) / sum(degrees)
    eta = certify.PinVector([0, 0, 1, 1, 2, 2], [0, 1, 1, 2, 2, 3], [scale, -scale] * 3)
    return certify.check(problem, certify.Certificate([v - mean for v in x], eta), rtol)


@pytest.mark.parametrize("name", ["x.csv", "x.json"])
@pytest.mark.parametrize("scale", [1, Fraction(1, 10**400), 10**400])
@pytest.mark.parametrize("stiff", ["1e9", "1e-60"])
@pytest.mark.parametrize("rtol", ["1e-9", "1e-300", "0"])
def test_saved_potentials_keep_the_tolerance(tmp_path, name, scale, stiff, rtol):
    verdict = path_verdict(stiff, rtol, scale)
    problem = verdict.problem
    write_potentials(tmp_path / name, verdict)
    x = list(read_values(tmp_path / name, problem.hypergraph, missing_is_zero=False))
    energy = sum(w * (x[v] - x[v + 1]) ** 2 for v, w in enumerate(problem.weights)) / 2
    optimum = -(scale**2) * sum(1 / w for w in problem.weights) / 2
    assert energy - scale * (x[0] - x[3]) - optimum <= Fraction(rtol) * -optimum
    assert ("/" in (tmp_path / name).read_text()) <= (rtol == "0")


def test_saved_potentials_are_short_where_that_is_enough(tmp_path):
    write_potentials(tmp_path / "x.csv", path_verdict(3, "1e-9"))
    # x = (17, 10, 3, 0)/21, less its mean by degree, 47/182: the first is 301/546.
    assert (tmp_path / "x.csv").read_text().split()[:2] == ["name,value", "0,0.55128205128205128"]


def test_floats_say_when_they_are_not_enough(tmp_path):
    with pytest.warns(UserWarning, match="tolerance"):
        write_potentials(tmp_path / "x.npy", path_verdict(3, "1e-60"))
    assert np.load(tmp_path / "x.npy")[0] == 301 / 546
    with pytest.raises(hypercert.InputError, match="range of floats"):
        write_potentials(tmp_path / "x.npy", path_verdict(3, "1e-9", 10**400))
