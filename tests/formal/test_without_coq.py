"""What can be said of the proved checker's harness without Coq. `make formal` does the rest."""

import os
import re
import shutil
import subprocess

import pytest
from gmpy2 import mpq

from .cases import generated_cases
from .outcomes import agree, python_outcome
from .pairs import KINDS
from .planted import ADMITTED, IN_CERTIFY, IN_COQ, ROOT, planted_text

THEORIES = ROOT / "formal/theories"


def test_pairs_that_are_made_to_be_optimal_have_gap_zero():
    optimal = [case for case in generated_cases(900, seed=0) if case.is_optimal]
    assert {case.kind for case in optimal} >= set(KINDS) - {"long weights"}
    assert all(python_outcome(case)["gap"] == 0 for case in optimal)


def test_only_a_long_lower_bound_may_differ_and_only_downward():
    long, hair = mpq(1, 3**99), mpq(1, 2**200)
    assert agree({"lower": long - hair}, {"lower": long})
    assert not agree({"lower": long + hair}, {"lower": long})
    assert not agree({"lower": mpq(1, 3)}, {"lower": mpq(1, 3) + hair})
    assert not agree({"lower": long, "gap": long + hair}, {"lower": long, "gap": long})


def test_a_rounded_bound_may_differ_only_outward_and_only_by_a_little():
    third, hair = mpq(1, 3), mpq(1, 2**40)
    assert agree({"x_upper": [third + hair, None]}, {"x_upper": [third, None]})
    assert agree({"x_lower": [third - hair]}, {"x_lower": [third]})
    assert not agree({"x_upper": [third - hair]}, {"x_upper": [third]})
    assert not agree({"x_upper": [third + mpq(1, 1000)]}, {"x_upper": [third]})
    assert not agree({"x_upper": [third]}, {"x_upper": [None]})
    assert not agree({"edge_shares": [third + hair]}, {"edge_shares": [third]})


def test_every_planted_error_still_has_its_place():
    places = [(ROOT / "certify/proof", error) for error in IN_CERTIFY]
    places += [(THEORIES, error) for error in [*IN_COQ, ADMITTED]]
    for folder, error in places:
        assert error.wrong in planted_text(folder, error)


def test_the_manual_names_every_theorem_and_extraction_directive():
    manual = (ROOT / "docs/formal.md").read_text(encoding="utf-8")
    source = "".join(path.read_text(encoding="utf-8") for path in THEORIES.glob("*.v"))
    names = re.findall(r"^(?:Theorem|Extract Inductive|Extract Constant) (\S+)", source, re.M)
    assert "bounds_enclose_the_optimum" in names
    assert [name for name in names if f"`{name}`" not in manual] == []


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_without_coq_the_build_names_the_packages(tmp_path):
    command = [shutil.which("make"), "-C", ROOT / "formal", f"OUT={tmp_path}"]
    without_coq = os.environ | {"PATH": str(tmp_path)}
    result = subprocess.run(command, env=without_coq, capture_output=True, text=True)
    assert result.returncode != 0
    assert "apt-get install coq libzarith-ocaml-dev libyojson-ocaml-dev" in result.stderr
