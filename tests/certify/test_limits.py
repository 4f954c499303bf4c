"""Limits are stated, enforced at their value, and can be raised. `make stress` times them."""

from fractions import Fraction

import pytest
import sympy

from certify import (
    Certificate,
    Hypergraph,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    SupportFlow,
    Vector,
    check,
    current_limits,
    exact,
    limits,
    load_problem,
    parse_problem,
)
from certify.internal import parse_json, parse_limits, summary

from . import cases

LONG = 2**3047  # 1,000 bits past what is free
NO_PINS = PinVector([], [], [])
EDGE = Problem([[0, 1]], [0, 0, 0], lam=1)  # Long numbers count for 2 pins + 3 vertices + 1,000.


def test_the_defaults():
    assert current_limits() == {
        "file_bytes": 2**29,
        "vertices": 50_000_000,
        "edges": 50_000_000,
        "pins": 200_000_000,
        "nesting": 200,
        "digits": 1_000_000,
        "exponent": 100_000,
        "total_bits": 2**30,
        "sum_bits": 2**23,
        "exact_pins": 20_000,
        "exact_bits": 400_000,
    }


@pytest.mark.parametrize(
    ("name", "amount", "place", "action"),
    [
        ("file_bytes", 3, "the file", lambda: parse_json("[1]")),
        ("vertices", 3, "vertices", lambda: Hypergraph(3, [])),
        ("vertices", 3, "vertices", lambda: Hypergraph(["a", "b", "c"], [])),
        ("edges", 2, "edges", lambda: Hypergraph(3, [[0, 1], [2]])),
        ("pins", 3, "edges", lambda: Hypergraph(3, [[0, 1], [2]])),
        ("nesting", 3, "the JSON nesting", lambda: parse_json('[[],{"[\\"[[\\\\":[],"a":{}}]')),
        ("nesting", 2, "the JSON nesting", lambda: parse_json('["]]","",["[["],"a[b["]')),
        ("nesting", 2, "the JSON nesting", lambda: parse_json("[[], [], {}, {}]")),
        ("digits", 4, "value", lambda: exact("1.25")),
        ("exponent", 7, "value", lambda: exact("1e-7")),
        ("total_bits", 3000, "vector", lambda: Vector([1, -LONG, 1])),
        ("total_bits", 8 * 2000, "vector", lambda: Vector([1, 1], Fraction(1, LONG))),
        # Growth is what the text did not spell out, at 4 bits a character, less what is free.
        ("total_bits", 8 * (3001 + 1 - 4 * 8 - 2048), "vector", lambda: Vector(["0x1p3000"])),
        (
            "total_bits",
            8 * (5 * 1000 - 3048 + 4 * (1 - 4)),
            "vector",
            lambda: Vector([Fraction(1, LONG), "1", "1", "1", "1"]),
        ),
        ("total_bits", 5000, "weights", lambda: Hypergraph(3, [[0, 1]], [LONG])),
        (
            "total_bits",
            1005_000,
            "the numbers of the problem and the answer",
            lambda: check(EDGE, Certificate(Vector([0, 0, 0], LONG), NO_PINS)),
        ),
        (
            "total_bits",
            1005_000,
            "the numbers of the problem and the answer",
            lambda: check(EDGE, Certificate([0, 0, 0], NO_PINS), rival=[LONG, 0, 0]),
        ),
        (
            "total_bits",
            (1000 + 1001 + 1000) * 1004,
            "the numbers of the problem and the answer",
            lambda: check(
                Problem([[0, 1]], [2 * LONG, 0], [LONG], 1),
                Certificate([0, 0], PinVector([0], [0], [LONG])),
            ),
        ),
        (
            "sum_bits",
            5,
            r"the exact value of D\(eta\)",  # 4/3 + 4/5
            lambda: check(
                Problem([[0, 1], [0, 1]], [2, -2], [3, 5]),
                Certificate([0, 0], PinVector([0, 0, 1, 1], [0, 1] * 2, [1, -1] * 2)),
            ),
        ),
    ],
)
def test_a_limit_holds_at_its_value(name, amount, place, action):
    with limits(**{name: amount}):
        action()
    message = f"^{place}: past the limit {name}={amount - 1}; raise it with --limit {name}=N"
    with limits(**{name: amount - 1}), pytest.raises(LimitError, match=message):
        action()


def test_limits_nest_and_come_back():
    before = current_limits()
    with limits(pins=1), pytest.raises(LimitError), limits(edges=2**63 - 1):
        assert current_limits() == before | {"pins": 1, "edges": 2**63 - 1}
        Hypergraph(2, [[0, 1]])
    assert current_limits() == before


@pytest.mark.parametrize(
    "setting", ["pin=1", "pins", "pins=", "pins=0", "pins=1e9", "pins=²", f"pins={2**63}"]
)
def test_a_bad_limit_is_refused(setting):
    with pytest.raises(MalformedError), limits(**parse_limits([setting])):
        pass


def test_limit_flags():
    changes = parse_limits(["file-bytes=7", f"pins={2**63 - 1}"])
    assert changes == {"file_bytes": 7, "pins": 2**63 - 1}
    with pytest.raises(MalformedError):
        parse_limits(["pins=" + "9" * 20])
    with pytest.raises(MalformedError), limits(pins=1.5):
        pass


def test_pin_keys_cannot_wrap_round_whatever_the_limits():
    with limits(vertices=2**62):
        assert Hypergraph(2**62 - 1, [[0], [1]]).m == 2
        with pytest.raises(LimitError, match="vertices times edges"):
            Hypergraph(2**62, [[0], [1]])


def test_a_claimed_count_costs_nothing():
    body = {"edges": [], "demand": []}
    with pytest.raises(LimitError, match="vertices=50000000"):
        parse_problem(cases.text("problem", body | {"vertices": 10**12}))
    with pytest.raises(MalformedError, match="demand: has 0 values"):
        parse_problem(cases.text("problem", body | {"vertices": 50_000_000}))


def test_deep_nesting_is_refused_whatever_the_limit():
    with pytest.raises(LimitError, match="nesting=200"):
        parse_json("[" * 100_000)
    with limits(nesting=10**6), pytest.raises(LimitError, match="deeper than Python"):
        parse_json("[" * 100_000)


def test_a_file_past_the_limit_is_refused(tmp_path):
    path = tmp_path / "sparse.json"
    with path.open("wb") as file:
        file.truncate(2**29 + 1)
    with pytest.raises(LimitError, match=r"sparse\.json: the file: past the limit file_bytes"):
        load_problem(path)


def test_an_endless_stream_is_refused():
    with limits(file_bytes=100), pytest.raises(LimitError, match="the file: past the limit"):
        load_problem("/dev/zero")


def test_distinct_prime_denominators_are_refused_early():
    primes = sympy.sieve.primerange(1_300_000)
    with pytest.raises(LimitError, match="total_bits"):
        Vector([f"1/{p}" for p in primes][:100_000])


def test_a_long_number_is_refused_before_the_rest_is_read():
    with limits(total_bits=1999), pytest.raises(LimitError):
        Vector([str(LONG), "never read"])


def test_numbers_that_are_spelt_out_are_not_growth():
    with limits(total_bits=3000):
        assert Vector([str(LONG), Fraction(LONG), 1]) == [LONG, LONG, 1]


def test_the_numbers_of_a_version_1_problem_count_together_only_in_a_check():
    with limits(total_bits=5000):
        assert Problem([[0, 1]], [LONG, -LONG, 0], [LONG]).m == 1


def test_any_floats_fit_in_a_vector():
    with limits(total_bits=1):
        assert Vector([5e-324, 1e200] * 10).bits == 1739


@pytest.mark.parametrize(
    "path",
    [
        ("budget",),
        *(("potential", key) for key in ("vertex", "plus", "minus")),
        ("flow", "mass"),
        *(("flow", key, "value") for key in ("plus", "minus")),
    ],
    ids=".".join,
)
def test_long_numbers_in_each_part_of_a_support_block_count(path):
    problem, certificate = cases.sample()
    certificate = cases.changed(
        certificate,
        ("support", *path),
        lambda old: {"over": LONG, "values": [v * LONG for v in old]},
    )
    assert cases.check(problem, certificate)
    with limits(total_bits=1_000_000), pytest.raises(LimitError, match=r"^support: "):
        cases.check(problem, certificate)


def test_a_long_demand_counts_together_with_a_long_flow():
    problem = Problem([[0, 1]], Vector([0, 0], LONG))
    flow = SupportFlow([0, 0], [0], [0], Vector([0], LONG), NO_PINS, NO_PINS)
    with limits(total_bits=1_500_000), pytest.raises(LimitError, match=r"^support: "):
        check(problem, Certificate([0, 0], NO_PINS, flow, [0]))


def test_the_edges_to_the_ground_count_as_pins():
    """3 pins and 3 vertices, 6 more pins and the ground, and 1,000."""
    problem, zeros = Problem([[0, 1], [0]], [0, 0, 0], lam=1), [0] * 5
    flow = SupportFlow([0] * 4, zeros, zeros, zeros, NO_PINS, NO_PINS)
    answer = Certificate([0] * 3, NO_PINS, flow, [LONG, 0, 0, 0, 0])
    with limits(total_bits=1013_000):
        assert check(problem, answer)
    with limits(total_bits=1012_999), pytest.raises(LimitError, match=r"^support: "):
        check(problem, answer)


def test_a_flow_with_more_entries_than_pins_counts_them_all():
    n, zeros = 40, [0] * 40
    problem = {"vertices": n, "edges": [[v] for v in range(n)], "demand": zeros}
    arcs = cases.pin_vector([(e, v, 1) for e in range(n) for v in range(n)])
    flow = {"mass": {"over": LONG, "values": zeros}, "plus": arcs, "minus": arcs}
    potential = dict.fromkeys(("vertex", "plus", "minus"), zeros)
    support = {"budget": zeros, "potential": potential, "flow": flow}
    with limits(total_bits=1_500_000), pytest.raises(LimitError, match=r"^support: "):
        cases.check(problem, {"x": zeros, "eta": cases.pin_vector([]), "support": support})


@pytest.mark.parametrize(
    ("n", "top", "bottom", "listed"),
    [(3000, 256, 256, 3000), (2000, 768, 768, 1025), (2, 2**20, 600, 1)],
)
def test_only_lists_of_long_residuals_are_cut_short(n, top, bottom, listed):
    x = Vector([2 ** (top - 1)] * n, 2 ** (bottom - 1))
    with limits(total_bits=2**31):
        verdict = check(Problem([], [0] * n), Certificate(x, NO_PINS))
    assert verdict.status == "rejected"
    assert [violation.vertex for violation in verdict.violations] == list(range(listed))


def test_a_long_name_is_not_repeated_in_full():
    problem = Problem(Hypergraph(["a" * 200, "b" * 201], []), [0, 0])
    found = summary(check(problem, Certificate([1, 1], NO_PINS)))
    assert [v["name"] for v in found["violations"]] == ["a" * 200, "b" * 197 + "..."]
