"""Vectors, hypergraphs and problems: what they accept, and that they never change."""

import copy
import math
import pickle
import random
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from certify import (
    Certificate,
    Hypergraph,
    InfeasibleError,
    MalformedError,
    PinVector,
    Problem,
    Vector,
    check,
)

from . import cases, reference


class Table:
    """Like a data frame, it iterates over its column labels."""

    columns = (0,)

    def __iter__(self):
        return iter(self.columns)


def test_a_vector_is_a_sequence_of_exact_values():
    vector = Vector([1, "0.5", Fraction(-2, 3), np.int8(4)], over="3/2")
    expected = [Fraction(2, 3), Fraction(1, 3), Fraction(-4, 9), Fraction(8, 3)]
    assert list(vector) == expected and len(vector) == 4
    assert (vector[-1], vector[1:3]) == (expected[-1], expected[1:3])
    assert vector == Vector(expected) and vector != expected[:3] and vector != 5
    assert Vector([3], "1/2") == (6,) and Vector([1, mpz(2), 0.5]) == [1, 2, 0.5]
    assert repr(Vector(range(9), 2)) == "Vector([0, 1/2, 1, 3/2, 2, 5/2, 3, 7/2, ...])"
    assert repr(Vector(range(8))) == "Vector([0, 1, 2, 3, 4, 5, 6, 7])"


def test_a_vector_knows_its_length_in_bits():
    assert [Vector(v).bits for v in ([], [0], [-8, 1], [-1, 8])] == [0, 0, 4, 4]
    assert (Vector([1], 16).longest, Vector([16], 2).longest) == (5, 5)


def test_numerators_are_never_fixed_width():
    assert type(Vector(np.array([2**62])).numerators[0]) is int
    assert type(Vector([mpz(2**2047)]).numerators[0]) is int
    assert type(Vector([2**2048, 1]).numerators[1]) is mpz


def test_floats_are_the_nearest_and_overflow_to_infinity():
    vector = Vector(["1/3", "1e400", "-1e400", "1e-400"])
    assert vector.floats().tolist() == [1 / 3, math.inf, -math.inf, 0]
    assert np.asarray(vector).dtype == float and np.asarray(vector, object)[0] == Fraction(1, 3)


def assert_same_as_fractions(array):
    """The same values, over the same least denominator, as one at a time."""
    expected = [Fraction(*value.as_integer_ratio()) for value in array.astype(object)]
    for vector in (Vector(array), Vector(array.tolist())):
        assert vector == expected and set(map(type, vector.numerators)) <= {int, mpz}
        assert vector.denominator == math.lcm(*(value.denominator for value in expected))
        assert vector.bits == max((int(top).bit_length() for top in vector.numerators), default=0)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=4))
def test_an_array_of_floats_is_read_exactly(values):
    assert_same_as_fractions(np.array(values))


@pytest.mark.parametrize(
    "array",
    [
        np.array([2.0**63 - 1024, -3]),
        np.array([2.0**63, -3]),
        np.array([2.0**62, 0.5]),
        np.array([2.0**61, 0.25, 0]),
        np.array([-(2.0**53) + 1, 0, -0.0]),
        np.array([4.0, 8.0]),
        np.array([5e-324, -1.7e308]),
        np.array([0.1, -3], ">f4"),
        np.array([0.1, 65504], np.float16),
        np.array([1, 2], np.longdouble) / 3,
        np.array([-(2**63), 1]),
        np.array([2**64 - 1], np.uint64),
        np.array([-128, 127], np.int8),
    ],
    ids=str,
)
def test_an_array_at_the_ends_of_its_type(array):
    assert_same_as_fractions(array)
    assert Vector(array, "1/7") == [7 * value for value in Vector(array)]


@pytest.mark.parametrize("form", [list, np.array])
@pytest.mark.parametrize("value", [math.nan, -math.inf])
def test_a_float_that_is_not_finite_has_its_place(value, form):
    with pytest.raises(MalformedError, match=r"^vector\[1\]: .* is not a finite number"):
        Vector(form([1.0, value]))


def test_an_integer_among_floats_is_not_rounded():
    assert Vector([0.5, 2**53 + 1])[1] == 2**53 + 1


def test_floats_just_past_their_range():
    for top in (2**1024 - 1, 2**1024):
        assert Vector([top]).floats().tolist() == [math.inf]
    assert Vector([2**1023 - 1, 1], 2**5000).floats().tolist() == [0, 0]


def test_pairs_whose_keys_wrap_round_are_still_distinct():
    assert len(PinVector([0, 2**32, 1, 0], [0, 0, 0, 2**32], [1] * 4)) == 4


NOT_LISTS = (
    "12",
    b"12",
    bytearray(2),
    {0: 1},
    {1},
    3,
    None,
    np.array(3),
    Table(),
    np.zeros((1, 1), int),
    np.array([1], "m8[ns]"),
    np.array([1], "M8[ns]"),
    [True],
    np.ma.array([1], mask=True),
)


@pytest.mark.parametrize("values", NOT_LISTS, ids=lambda value: type(value).__name__)
def test_what_is_not_a_list_of_numbers_is_malformed(values):
    with pytest.raises(MalformedError, match=r"^vector[:\[]"):
        Vector(values)
    with pytest.raises(MalformedError, match=r"^eta\.edge[:\[]"):
        PinVector(values, [0], [0])


@pytest.mark.parametrize("over", [0, -1, "x"])
def test_over_must_be_positive(over):
    with pytest.raises(MalformedError, match=r"^vector\.over: "):
        Vector([1], over)


@pytest.mark.parametrize("form", [list, np.array])
@pytest.mark.parametrize("position", [-1, 2**62, 2**64, 1.0, "1"])
def test_positions_never_wrap_round(position, form):
    index = 0 if form is np.array and isinstance(position, float | str) else 1
    with pytest.raises(MalformedError, match=rf"^eta\.vertex\[{index}\]: "):
        PinVector([0, 0], form([2**62 - 1, position]), [0, 0])


def test_positions_come_in_any_integer_type():
    pins = PinVector([np.uint8(1), mpz(2**62 - 1)], np.array([3, 0], np.uint64), [1, 2])
    assert (pins.edge.tolist(), pins.vertex.tolist(), len(pins)) == ([1, 2**62 - 1], [3, 0], 2)
    assert pins.edge.dtype == pins.vertex.dtype == np.int64
    mixed = PinVector([np.uint64(2**53 + 1), np.int64(0)], [0, 0], [1, 2])  # not through floats
    assert mixed.edge.tolist() == [2**53 + 1, 0]


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        (([0], [0, 1], [1, 1]), "eta: edge, vertex and value have 1, 2 and 2"),
        (([0, 1], [0], [1, 1]), "eta: edge, vertex and value have 2, 1 and 2"),
        (([0, 0], [0, 1], [1]), "eta: edge, vertex and value have 2, 2 and 1"),
        (
            ([1, 0, 1, 2, 1, 0], [5, 5, 4, 5, 5, 5], [0] * 6),
            "eta: entry 4 repeats edge 1, vertex 5",
        ),
        (([0], [0], ["a"]), r"eta\.value\[0\]: "),
    ],
)
def test_a_malformed_pin_vector(lists, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        PinVector(*lists)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, [[0], []]), r"edges\[1\]: an edge needs"),
        ((3, [[0], [2, 1, 2]]), r"edges\[1\]: pin 2 is repeated"),
        ((2, [[0], [1, 2]]), r"edges\[1\]: position 2 is out of range"),
        ((2, [[0], [1, -1]]), r"edges\[1\]\[1\]: position -1"),
        ((2, [[0], "01"]), r"edges\[1\]: expected a list"),
        ((2, 7), "edges: expected a list"),
        ((2, [[0], [1]], [1, 0]), r"weights\[1\]: a weight must be positive"),
        ((2, [[0]], ["-1e-400"]), r"weights\[0\]: a weight must be positive"),
        ((2, [[0]], [None]), r"weights\[0\]: None is not"),
        ((2, [[0]], []), "weights: has 0 values, for 1 edges"),
        ((["a", "b", "a"], []), r"vertices\[2\]: the name 'a' is repeated"),
        (([2**70, 2**71, 2**70], []), r"vertices\[2\]: the name \d+ is repeated"),
        (([1, 1.0], []), r"vertices\[1\]: the name 1.0 is repeated"),
        (([("a", [])], []), r"vertices\[0\]: .* is unhashable"),
        ((-1, []), "vertices: "),
        ((True, []), "vertices: "),
    ],
)
def test_nothing_is_tidied_up(arguments, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Hypergraph(*arguments)


@pytest.mark.parametrize(
    ("starts", "pins", "place"),
    [
        ([], [], "starts"),
        ([1, 2], [0, 1], "starts"),
        ([0, 1], [0, 1], "starts"),
        ([0, 3], [0, 1], "starts"),
        ([-1], [], "starts"),
        ([0, 1], [-1], "pins"),
        ([0, 2, 1, 2], [0, 1], "edges"),
    ],
)
def test_compressed_rows_are_validated(starts, pins, place):
    with pytest.raises(MalformedError, match=rf"^{place}[:\[]"):
        Hypergraph.from_arrays(2, starts, pins)


def test_a_hypergraph_keeps_its_order_and_names():
    graph = Hypergraph(["a", 2, "2", None], [(2, 0), {1}, np.array([0, 2])], ["1/2", 2, 3])
    assert (graph.names, graph.edges) == (("a", 2, "2", None), ((2, 0), (1,), (0, 2)))
    assert graph.degrees == [3.5, 2, 3.5, 0]
    assert repr(graph) == "<Hypergraph of 4 vertices, 3 edges, 5 pins>"
    assert Hypergraph(range(1, 3), []).names == range(1, 3)
    assert Hypergraph(np.int64(2), []).names == range(2)


def test_components_are_named_by_their_first_vertex():
    rng = random.Random(0)
    for _ in range(40):
        edges = [rng.sample(range(40), rng.choice([1, 2, 2, 2, 3])) for _ in range(30)]
        first = {v: min(part) for part in reference.components(40, edges) for v in part}
        assert Hypergraph(40, edges).components.tolist() == [first[v] for v in range(40)]


def test_a_problem_offers_its_data_exactly_and_as_floats():
    problem = Problem([[0, 1], [1]], ["0.1", 3], ["1/4", 2], "3/8")
    assert (problem.n, problem.m, problem.edges, problem.lam_float) == (2, 2, ((0, 1), (1,)), 0.375)
    arrays = problem.demand_array, problem.weights_array, problem.degrees_array
    assert [array.tolist() for array in arrays] == [[0.1, 3], [0.25, 2], [0.25, 2.25]]
    assert (
        repr(Problem([], [0], lam="1.23456")) == "<Problem of 1 vertices, 0 edges, lambda 1.23456>"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[0]], [0], None, "-1e-400"), "lambda: must not be negative"),
        (([[0]], [0], None, "x"), "lambda: 'x' is not"),
        (([[0]], ["x"]), r"demand\[0\]: "),
        ((Hypergraph(1, [[0]]), [0], [1]), "weights: a Hypergraph already"),
        ((Hypergraph(1, [[0]]), [0, 0]), "demand: has 2 values, for 1 vertices"),
    ],
)
def test_a_malformed_problem(arguments, message):
    with pytest.raises(MalformedError, match=f"^{message}"):
        Problem(*arguments)


@pytest.mark.parametrize(
    ("edges", "demand", "lam", "message"),
    [
        ([range(4)], [-1, 1 / 3, 1 / 3, 1 / 3], 0, rf"-1/{2**54} \(about -5.55111e-17\), not 0"),
        ([[0, 1], [2, 3], [4]], [0, 0, 1, 1, -2], 0, "sums to 2, not 0, .* vertex 2; --balance"),
        ([[0]], [Fraction(1, 3**200)], 0, "sums to about 3.76487e-96, not 0"),
        ([], [0, 1, -1], 0, "vertex 1 is in no edge.*not 1; --balance"),
        ([[0]], [1, "-0.5"], 1, r"vertex 1 is in no edge.*not -0\.5$"),
    ],
)
def test_a_problem_with_no_optimum_is_refused(edges, demand, lam, message):
    with pytest.raises(InfeasibleError, match=message):
        Problem(edges, demand, lam=lam)


def reachable(item):
    yield item
    for value in getattr(item, "__dict__", {}).values():
        yield from reachable(value)


@pytest.mark.parametrize(
    "clone", [lambda item: item, copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item, 4))]
)
def test_nothing_validated_can_change_even_in_a_copy(clone):
    verdict = clone(cases.check(*cases.sample()))
    for item in reachable(verdict):
        if isinstance(item, np.ndarray):
            assert not item.flags.writeable
        for name in getattr(item, "__dict__", {}):
            with pytest.raises(AttributeError):
                setattr(item, name, None)
            with pytest.raises(AttributeError):
                delattr(item, name)
    assert check(verdict.problem, verdict.certificate).gap == 0


def test_a_cache_cannot_be_planted():
    with pytest.raises(AttributeError, match="cannot change"):
        Hypergraph(2, [[0, 1]]).components = np.array([0, 1])


def test_the_callers_arrays_are_copied_and_left_writable():
    pins, demand = np.array([0, 1]), np.array([1, -1], object)
    problem = Problem(Hypergraph.from_arrays(2, [0, 2], pins), demand)
    certificate = Certificate([0.5, -0.5], PinVector([0, 0], pins, demand))
    pins[0], demand[0] = 1, 5
    assert check(problem, certificate)


@pytest.mark.parametrize(("long", "kind"), [(2**2047, int), (2**2048, type(gmpy2.mpz(0)))])
def test_an_array_of_integers_is_copied_and_its_longest_is_measured(long, kind):
    given = np.array([1, -long], dtype=object)
    vector = Vector(given, 3)
    given[0] = 5
    assert (vector.bits, 3 * vector[0], type(vector.numerators[0])) == (long.bit_length(), 1, kind)
    assert Vector(given, "3/2")[0] * 3 == 10
