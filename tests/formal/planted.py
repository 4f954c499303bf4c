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
    Error("eta_sign dropped", "edges.py", "if graph.directed:", "if False:"),
    Error("x_bounds dropped", "conditions.py", "in crossings(problem, x):", "in ():"),
    Error("wrong sign in the tolerance", "decision.py", "max(0, c - upper", "max(0, -c - upper"),
    Error("slackness_mass dropped", "support_flow.py", "!= 0, slack, 0)", "!= 0, 0, 0)"),
    Error("a mass may move for free", "unbounded.py", '("set_mass", problem.massive), ', "*(), "),
]
IN_COQ = [
    Error("wrong sign in r", "Check.v", "demand p v - arriving v", "demand p v + arriving v"),
    Error("eta_sum dropped", "Check.v", "total (eta e) snd =? 0", "true"),
    Error("16 for 8 in D", "Check.v", "(8 * weight p e)", "(16 * weight p e)"),
    Error("slackness_mass dropped", "CheckSupport.v", "spread e =? budget f e", "true"),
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
    command = parser.parse_args().command.resolve()
    trials = [(the_comparison_finds, error) for error in IN_CERTIFY]
    trials += [(the_proof_finds, error) for error in [*IN_COQ, ADMITTED]]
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
