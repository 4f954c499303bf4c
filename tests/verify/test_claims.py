"""A stored answer against the one that was derived, on a table made by hand."""

import json
from math import inf

import pytest
from gmpy2 import mpq

from certify import MalformedError
from hypercert._proofs import Report, Stored, at_least, at_most, false_claims, stored_number

FACTS = {"count": 1, "half": "0.5", "set": [1, "a"], "parts": [{"size": 1, "of": [2]}, [1]]}
REPORT = Report(
    "certified",
    {"name": ["a", 1], "upper": ["0.34", "2"]},
    FACTS | {"lower": "0.33"},
    ["a line"],
    rules={"upper": at_least([mpq(1, 3), 2]), "lower": at_most([mpq(1, 3)])},
)


def parsed(value):
    return Stored.parse(value if isinstance(value, bytes) else json.dumps(value).encode())


def objections(report=REPORT, **changes):
    stored = report.claims()._asdict()
    for key, change in changes.items():
        stored[key] = change if key == "status" else stored[key] | change
    return list(false_claims(parsed(stored), report))


def test_a_status_may_be_understated_but_no_more():
    assert objections() == objections(status="loose") == []
    assert objections(status="rejected") == [
        "the status is stored as 'rejected', but it is certified"
    ]
    for derived, stored in (("loose", "certified"), ("rejected", "loose"), ("fault", "fault")):
        assert objections(Report(derived, {}, {}, []), status=stored)
    assert objections(Report("fault", {}, {}, []), status="error") == []


def test_a_table_of_another_shape_is_not_read_further():
    expected = ["the table should have 2 rows of name, upper"]
    assert objections(columns={"name": ["b"]}) == objections(columns={"more": []}) == expected
    empty = Report("certified", {}, {}, [])
    assert objections(empty, columns={"a": []}) == ["the table should have 0 rows of nothing"]


def test_the_rows_that_are_wanted_are_counted_in_thousands():
    report = Report("certified", {"a": [1] * 1000}, {}, [])
    assert objections(report, columns={"a": []}) == ["the table should have 1,000 rows of a"]


def test_a_cell_is_held_to_its_rule_or_else_to_equality():
    assert objections(columns={"upper": ["1/3", 7]}, facts={"lower": "1/3"}) == []
    assert objections(columns={"name": ["a", True], "upper": ["0.333", "2"]}) == [
        "name in row 2 is stored as True, but the certificates give 1",
        "upper in row 1 is stored as '0.333', but the certificates give '0.34'",
    ]
    assert objections(facts={"lower": "0.334"}) == [
        "lower is stored as '0.334', but the certificates give '0.33'"
    ]


def test_facts_are_not_judged_by_a_false_table():
    assert len(objections(columns={"name": ["b", 1]}, facts={"count": 2})) == 1


def test_a_rule_is_asked_only_once_something_differs():
    report = Report("certified", {"a": [1]}, {"b": 1}, [], rules={"a": lambda *_: False})
    assert objections(report) == []
    assert objections(report, facts={"b": 2})[0].startswith("a in row 1")


@pytest.mark.parametrize(
    "change",
    [
        {"count": True},
        {"count": [1]},
        {"half": 0.5},
        {"set": [True, "a"]},
        {"set": [1, "b"]},
        {"set": [1]},
        {"set": 1},
        {"parts": 1},
        {"parts": [{"size": 1, "of": [2]}]},
        {"parts": [{"size": 1, "of": [2]}, [1], [1]]},
        {"parts": [{"size": 1, "of": [2]}, [True]]},
        {"parts": [{"size": True, "of": [2]}, [1]]},
        {"parts": [{"size": 1}, [1]]},
        {"parts": [{"size": 1, "of": [2], "more": 0}, [1]]},
        {"parts": [["size", "of"], [1]]},
    ],
)
def test_a_fact_must_have_the_same_value_and_type_throughout(change):
    (objection,) = objections(facts=change)
    assert objection.startswith(f"{next(iter(change))} is stored as")


def test_a_fact_cannot_be_added():
    assert objections(facts={"best": True}) == ["the answer has no fact called 'best'"]


@pytest.mark.parametrize("rule", [at_least, at_most])
def test_what_was_not_proved_or_is_infinite_has_one_spelling(rule):
    holds = rule([None, inf])
    assert [holds(cell, 0, None) for cell in (None, "None", "1")] == [True, False, False]
    assert [holds(cell, 1, None) for cell in ("inf", None, "1")] == [True, False, False]
    assert not rule([mpq(0)])(None, 0, None)


@pytest.mark.parametrize(
    "cell, value",
    [
        (-3, -3),
        ("-95", -95),
        ("50/5", 10),
        ("1/905", mpq(1, 905)),
        ("0.055", mpq(11, 200)),
        ("5e+05", 500_000),
        ("1.5e-1", mpq(3, 20)),
        ("1e10", 10**10),
    ],
)
def test_stored_numbers(cell, value):
    assert stored_number(cell) == value


@pytest.mark.parametrize(
    "cell",
    [
        True,
        None,
        [1],
        "",
        "-",
        "+1",
        ".5",
        "1.",
        "1x5",
        "1/0",
        "1/",
        "1e",
        "1 ",
        "1-",
        "0x1",
        "1e?",
    ],
)
def test_no_other_spelling_is_a_stored_number(cell):
    assert stored_number(cell) is None


@pytest.mark.parametrize(
    "facts, columns, message",
    [
        ("1", "{}", "facts: expected an object"),
        ("{}", "[]", "columns: expected an object"),
        ("{}", '{"a": "12"}', r"columns\['a'\]: expected a list"),
        ("{}", '{"a": [], "a": []}', "columns: the key 'a' is repeated"),
        ('{"a": 1, "a": 1}', "{}", "^facts: the key 'a' is repeated"),
        ('{"a": [1, {"b": {"c": 1, "c": 1}}]}', "{}", "^facts: the key 'c' is repeated"),
        ('{}, "more": 1', "{}", "^top level: unknown key"),
    ],
)
def test_an_answer_is_read_strictly(facts, columns, message):
    with pytest.raises(MalformedError, match=message):
        parsed(f'{{"status": "loose", "facts": {facts}, "columns": {columns}}}'.encode())


def test_the_stored_figures_are_shown_in_the_derived_order():
    def shown(report, upper):
        return report.as_first_shown(Stored("loose", {}, {"upper": upper, "name": ["a", 1]}))

    first = shown(REPORT, ["1", "3"])
    assert first.cells() == [["name", "upper"], ("a", "1"), ("1", "3")]
    assert (first.summary(), first.facts) == (["status    loose", "a line"], {})
    worded = Report("certified", REPORT.columns, {}, ["old"], lines_for=lambda _: ["new"])
    assert [shown(worded, upper).lines for upper in (["0.34", "2"], ["1", "3"])] == [
        ["old"],
        ["new"],
    ]


def test_a_failed_case_is_shown_as_an_error():
    report = Report("fault", {"a": [None, 1]}, {}, [], ["a note"], row_errors={0: "why"})
    assert report.summary() == ["status    error", "warning   a note"]
    assert report.cells() == [["a"], ("",), ("1",)]
    assert report.rows() == [{"a": None, "error": "why"}, {"a": 1}]
