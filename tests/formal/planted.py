"""Shows that the proofs and the comparison can fail: ``python -m tests.formal.planted COMMAND``.

Each error is planted in a copy. One in Coq must stop a proof; one in Python must be a disagreement.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from .compare import DISAGREEMENT

ROOT = Path(__file__).parents[2]


class Error(NamedTuple):
    name: str
    file: str
    right: str
    wrong: str


IN_CERTIFY = [
    Error("wrong sign in P", "objective.py", "x) - inner(", "x) + inner("),
    Error("wrong sign in φ", "conjugate.py", "held) - mass_energy", "held) + mass_energy"),
    Error("R may be negative", "edges.py", "highest - lowest, 0)", "highest - lowest, -1)"),
    Error("eta_sign dropped", "edges.py", "yield from _against_the_direction(graph, eta)", "pass"),
    Error("x_bounds dropped", "conditions.py", "in crossings(problem, x):", "in ():"),
    Error("wrong sign in the tolerance", "decision.py", "max(0, c - upper", "max(0, -c - upper"),
    Error("slackness_mass dropped", "support_flow.py", "!= 0, slack, 0)", "!= 0, 0, 0)"),
    Error("a mass may move for free", "unbounded.py", '("set_mass", problem.massive), ', "*(), "),
    Error(
        "g read backwards in f",
        "edges.py",
        "drops.dot(g.numerators.",
        "drops.dot(g.numerators[::-1].",
    ),
    Error("the least ratio for μ", "edges.py", ">= tops[right]", "<= tops[right]"),
    Error("eta_capacity too kind", "cost.py", "flatnonzero(excess > 0)", "flatnonzero(excess > 9)"),
    Error("a share lacks its ½", "cost.py", "load**2 / w) / 2", "load**2 / w)"),
    Error("a set falls by its own cut", "unbounded.py", "if demand > 0 else ~inside", ""),
    Error("a set rises on a tie", "unbounded.py", "if excess >= 0", "if excess > 0"),
    Error("a rival wins a tie", "decision.py", "beaten = error > atol", "beaten = error >= atol"),
    Error("a rival, by the lower size", "decision.py", "abs(ceiling - c)", "max(0, c - upper)"),
    Error("a rival, with rtol over 1", "decision.py", "if rtol > 1:", "if False:"),
    Error("xtol is ignored", "decision.py", "<= allowed and near", "<= allowed"),
    Error("an anchor need not float", "enclosure.py", "first & problem.floating[anchors]", "first"),
    Error("a slope may be negative", "enclosure.py", "free & (slopes < 0)", "False"),
    Error("the slack is left out", "enclosure.py", "else _slack(problem, u, eta)", "else mpq(0)"),
    Error("a root is rounded inward", "enclosure.py", "isqrt(square)) + 1", "isqrt(square))"),
    Error("an error bar lacks its 2", "implications.py", "over(2 * gap", "over(gap"),
    Error("x has the wrong constant", "vertex_error.py", "+= sign * largest", "+= largest"),
    Error("E keeps the fixed edges", "yardstick.py", "if among_fixed.any():", "if False:"),
    Error("E(x*) lacks its cross term", "yardstick.py", "energy + gap + cross", "energy + gap"),
    Error("the drift lacks its 2", "yardstick.py", "sqrt_up(2 * gap *", "sqrt_up(gap *"),
    Error(
        "a rejection by the lower E", "yardstick.py", "rtol * self.at_most", "rtol * self.at_least"
    ),
]
IN_COQ = [
    Error(
        "wrong sign in r", "Check.v", "(M v) (demand p v - arriving", "(M v) (demand p v + arriving"
    ),
    Error("eta_sum dropped", "Check.v", "total (eta e) snd =? 0", "true"),
    Error("4 for 2 in D", "Check.v", "(2 * weight p e)", "(4 * weight p e)"),
    Error("slackness_mass dropped", "CheckSupport.v", "spread e =? budget f e", "true"),
    Error("eta_capacity dropped", "Check.v", "load e (eta e) <=? weight p e", "true"),
    Error("g need not be concave", "Check.v", "before + after <=? 2 * here", "true"),
    Error("a set rises on a tie", "Check.v", "cut <? pull", "cut <=? pull"),
    Error("a rival, with rtol over 1", "Check.v", "(rtol <=? 1)", "(rtol <=? 2)"),
    Error("a cut may have a gap", "Check.v", "upper <=? lower", "lower <=? upper"),
    Error(
        "bars for any counted edge", "CheckBars.v", "then false else true", "then true else true"
    ),
    Error("a slope may be negative", "CheckBars.v", "(0 <=? g v)", "true"),
    Error("an anchor may have a mass", "CheckBars.v", "&& (M v =? 0)", ""),
    Error("E(x*) lacks its cross term", "CheckGate.v", "gap + 2 * r", "gap + r"),
    Error("a rejection by the lower E", "CheckGate.v", "atol rtol most", "atol rtol (Some least)"),
]
ADMITTED = Error(
    "a proof is admitted",
    "Theorems.v",
    "Proof. intros W. exact (a_free_set_leaves_no_optimum p W S). Qed.",
    "Admitted.",
)


def planted_text(folder, error):
    text = (folder / error.file).read_text(encoding="utf-8")
    if text.count(error.right) != 1:
        raise ValueError(f"{error.file} must have {error.right!r} once, to plant '{error.name}'")
    return text.replace(error.right, error.wrong)


def _plant(folder, error):
    (folder / error.file).write_text(planted_text(folder, error), encoding="utf-8")


def _copy(folders, to):
    for name in folders:
        shutil.copytree(ROOT / name, to / name, ignore=shutil.ignore_patterns("__pycache__"))


def _complaint(arguments, **options):
    """What a command that fails says, or nothing if it passes."""
    result = subprocess.run(arguments, capture_output=True, text=True, **options)
    return result.stderr if result.returncode else ""


def the_comparison_finds(error, command, copy):
    _copy(["certify", "fixtures", "tests/formal"], copy)
    (copy / "tests/__init__.py").touch()
    _plant(copy / "certify/proof", error)
    arguments = [sys.executable, "-m", "tests.formal.compare", command]
    said = _complaint(arguments, cwd=copy, env=os.environ | {"PYTHONPATH": str(copy)})
    found = re.match(rf"{DISAGREEMENT} on case (\d+)", said)
    return found and f"the checkers disagree on case {found[1]}"


def the_proof_finds(error, command, copy):
    _copy(["formal"], copy)
    shutil.copytree(command.parent, copy / "built")  # Only what the error touches is made again.
    _plant(copy / "formal/theories", error)
    said = _complaint(["make", "-C", copy / "formal", "proofs", "OUT=../built"])
    if error is ADMITTED:
        return "rests on an assumption" in said and "Print Assumptions shows it"
    # A failure in the changed file would only show that the change is not valid Coq.
    found = re.search(r'File ".*/(\w+\.v)", line (\d+)', said)
    return found and found[1] != error.file and f"the proof stops at {found[1]}:{found[2]}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the path of hypercert-verified")
    parser.add_argument("files", nargs="*", help="plant errors only in the files of these names")
    options = parser.parse_args()
    command = options.command.resolve()
    trials = [(the_comparison_finds, error) for error in IN_CERTIFY]
    trials += [(the_proof_finds, error) for error in [*IN_COQ, ADMITTED]]
    trials = [(finds, e) for finds, e in trials if not options.files or e.file in options.files]
    missed = 0
    for finds, error in trials:
        with tempfile.TemporaryDirectory() as copy:
            outcome = finds(error, command, Path(copy))
        print(f"{error.file:16} {error.name:30} {outcome or 'NOT FOUND'}", flush=True)
        missed += not outcome
    if missed:
        sys.exit(f"{missed} of {len(trials)} planted errors were not found")


if __name__ == "__main__":
    main()
