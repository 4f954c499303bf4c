"""proofs_checklist.md names code that its tests run, and leaves out no statement of the paper."""

import ast
import re
from pathlib import Path

import pytest

from .watching import called_by

ROOT = Path(__file__).resolve().parents[2]
TEXT = (ROOT / "proofs_checklist.md").read_text(encoding="utf-8")
STATEMENT = r"(?:Theorem|Lemma|Proposition|Corollary|Definition|Remark) [0-9A]\.\d+|Algorithm 1"
CELLS = [
    [cell.strip() for cell in line.strip("|").split(" | ")]
    for line in TEXT.splitlines()
    if line.startswith("| ")
]
ALL_ROWS = [row for row in CELLS if row[0] != "Statement"]
ROWS = [row for row in ALL_ROWS if re.fullmatch(STATEMENT, row[0])]  # those of the paper
STANDINGS = ("Checked exactly", "Proved symbolically", "Property-tested", "Replaced", "Not used")


def exists(reference):
    """Whether `path.py` or `path.py::name` or `path.py::Class.name` is in the tree."""
    path, _, names = reference.partition("::")
    if not (ROOT / path).is_file():
        return False
    node = ast.parse((ROOT / path).read_text(encoding="utf-8"))
    for name in filter(None, names.split(".")):
        node = next((item for item in node.body if getattr(item, "name", None) == name), None)
        if node is None:
            return False
    return True


def test_a_missing_file_function_or_method_is_noticed():
    assert exists("certify/proof/verdict.py::Verdict.error_bars")
    for missing in (
        "certify/_gone.py",
        "certify/proof/verdict.py::gone",
        "certify/proof/verdict.py::Verdict.x",
    ):
        assert not exists(missing)


def test_everything_named_exists():
    assert [name for name in re.findall(r"`([^`]*\.py[^`]*)`", TEXT) if not exists(name)] == []


def test_every_row_is_complete():
    for statement, says, code, tests, standing, coq in ALL_ROWS:
        assert says and standing.startswith(STANDINGS), statement
        assert re.fullmatch(r"none|(`[\w/]+\.py::[\w.]+` ?)+", code), statement
        assert re.fullmatch(r"none|(`tests/[\w/]+\.py::test_\w+` ?)+", tests), statement
        assert re.fullmatch(r"none|(`\w+` ?)+", coq), statement
        assert standing.startswith(("Not used", "Replaced")) or tests != "none", statement


def test_every_lemma_named_is_stated_in_coq():
    sources = "".join(path.read_text("utf-8") for path in ROOT.glob("formal/theories/*.v"))
    named = {name for row in ALL_ROWS for name in re.findall("`(.*?)`", row[5])}
    assert named and named <= set(re.findall(r"^(?:Theorem|Lemma) (\w+)", sources, re.MULTILINE))


def faults(code, tests, request):
    """The row's code that none of its tests calls, and its tests that call none of its code."""
    named, idle = set(re.findall("`(.*?)`", code)), []
    missing = set(named)
    for test in re.findall("`(.*?)`", tests):
        seen = called_by(test, named, missing.issubset, request)
        missing -= seen
        idle += [] if seen else [test]
    return sorted(missing) + idle


def test_code_that_is_not_run_is_noticed(request):
    test = "tests/certify/test_checker.py::test_the_regularized_objective"
    run, idle = "certify/proof/edges.py::spreads", "certify/proof/decision.py::check_support"
    assert faults(f"`{run}`", f"`{test}`", request) == []
    assert faults(f"`{run}` `{idle}`", f"`{test}`", request) == [idle]
    assert faults(f"`{idle}`", f"`{test}`", request) == [idle, test]


@pytest.mark.parametrize("row", [row for row in ALL_ROWS if row[2] != "none"], ids=lambda r: r[0])
def test_the_tests_of_a_row_run_its_code(row, request):
    assert faults(row[2], row[3], request) == []


def test_every_section_has_all_its_numbers():
    last = {"1": 3, "2": 6, "3": 11, "4": 7, "5": 10, "6": 4, "A": 1}
    numbers = [f"{section}.{k}" for section in last for k in range(1, last[section] + 1)]
    assert sorted(row[0].split()[1] for row in ROWS) == sorted([*numbers, "1"])


def test_the_rows_are_the_statements_of_the_paper(data):
    paper = data.parent / "paper.txt"
    if not paper.is_file():
        pytest.skip("the paper's text is not beside the data")
    text = paper.read_text(encoding="utf-8").replace("\xa0", " ")
    found = re.findall(rf"^({STATEMENT})(?: \(|\.$| Certified)", text, re.MULTILINE)
    assert [row[0] for row in ROWS] == found
