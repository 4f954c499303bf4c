"""Holds ``certify`` to the proved checker: ``python -m tests.formal.compare COMMAND``."""

import argparse
import re
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from pathlib import Path

from .cases import fixture_cases, generated_cases
from .outcomes import agree, proved_outcome, python_outcome
from .pairs import KINDS

EXIT_CODES = {"certified": 0, "loose": 3, "rejected": 1, "error": 2}
CONDITIONS = [
    *("x_bounds", "x_isolated", "x_centred", "x_potential"),
    *("eta_support", "eta_sign", "eta_sum", "eta_capacity", "balance"),
    *("suboptimal", "anchor"),
    *(
        f"{side}_{name}"
        for name in ("bounds", "slope", "eta_support", "eta_sign", "eta_sum", "eta_capacity")
        for side in ("below", "above")
    ),
    *("flow_support_plus", "flow_support_minus", "conservation_vertex", "potential_budget"),
    *("flow_sign_mass", "slackness_mass"),
    *(
        f"{name}_{side}"
        for name in ("flow_sign", "conservation", "potential", "slackness")
        for side in ("plus", "minus")
    ),
]
FIGURES = [
    *("gap", "support_value", "edge_shares", "vertex_shares", "error_bars", "x_lower", "x_upper"),
    *("x_error_at_least", "x_error_at_most", "energy_at_least", "energy_at_most", "cut_value"),
]
WANTED = {
    **dict.fromkeys(["fixtures", *KINDS, "rivals", "the gate"], tuple(EXIT_CODES)),
    **dict.fromkeys(["least cuts", "free sets"], ("certified", "rejected")),
}
DISAGREEMENT = "The checkers disagree"


def written(case, folder):
    """Writes the case's files, and gives the command's arguments."""
    arguments = []
    for name, data in {
        "problem": case.problem,
        "certificate": case.certificate,
        **case.points,
    }.items():
        if data is not None:
            path = folder / f"{name}.json"
            path.write_bytes(data)
            arguments.append(f"--{name}={path}" if name in case.points else str(path))
    arguments += [f"--{flag}={','.join(map(str, inside))}" for flag, inside in case.sets.items()]
    arguments += [f"--{flag}={value}" for flag, value in case.tolerance.items()]
    return arguments + ["--details"] * (not case.sets and "gate" not in case.points)


def with_thresholds(cases):
    """Each case with certify's outcome. Some come again, with a tolerance that is just met."""
    for case in cases:
        outcome = python_outcome(case)
        yield case, outcome
        for flag, value in outcome.get("thresholds", ()) if case.at_threshold else ():
            if value and value.denominator < 2**128:
                again = replace(case, tolerance={"atol": "100"} | {flag: str(value)})
                yield again, python_outcome(again)


def require_the_same_for_people(command_line, outcome):
    """Outside a batch: the manual's exit code, and decimals just outside the exact bounds."""
    result = subprocess.run(command_line, capture_output=True, text=True)
    right = result.returncode == EXIT_CODES[outcome["status"]]
    if "lower" in outcome and "upper" in outcome:
        low, high = map(Fraction, re.search(r"optimum +in \[(.*), (.*)\]", result.stdout).groups())
        right &= 0 <= outcome["lower"] - low <= abs(low) / 10**11
        right &= 0 <= high - outcome["upper"] <= abs(high) / 10**11
    if not right:
        sys.exit(f"The command does not say {outcome}:\n{result}")


def compare(command, cases):
    """Counts the outcomes, by kind and status and by what they name. Exits at a disagreement."""
    statuses, named = Counter(), Counter()
    folder = Path(command).parent / "last-case"
    folder.mkdir(exist_ok=True)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([command, "--batch"], **pipes) as batch:
        for number, (case, python) in enumerate(with_thresholds(cases), 1):
            arguments = written(case, folder)
            proved = proved_outcome(batch, arguments)
            if not agree(python, proved, case):
                outcomes = f"certify: {python}\nproved:  {proved}"
                sys.exit(f"{DISAGREEMENT} on case {number}: {shlex.join(arguments)}\n{outcomes}")
            if case.is_optimal and (proved["status"], proved.get("gap")) != ("certified", 0):
                sys.exit(f"Both checkers miss that this pair is optimal: {shlex.join(arguments)}")
            statuses[case.kind, proved["status"]] += 1
            if statuses[case.kind, proved["status"]] <= 3:
                require_the_same_for_people([command, *arguments], proved)
            named.update(
                [*proved["violated"], *(key for key in FIGURES if _says_something(python, key))]
            )
    return statuses, named


def _says_something(outcome, key):
    """A figure that is absent or 0 everywhere would agree for too many reasons."""
    value = outcome.get(key)
    return any(value) if isinstance(value, list) else bool(value)


def report(statuses, named):
    """Prints the counts. Exits if some outcome never came up, for then it was not compared."""
    print(f"The checkers agree on all {statuses.total():,} cases.\n")
    print(" " * 20 + "".join(f"{status:>10}" for status in EXIT_CODES))
    for kind in WANTED:
        print(f"{kind:20}" + "".join(f"{statuses[kind, status]:10,}" for status in EXIT_CODES))
    for title, names in (("violate each condition", CONDITIONS), ("have each figure", FIGURES)):
        print(f"\nCases that {title}:")
        for name in sorted(names):
            print(f"{name:20}{named[name]:10,}")
    unseen = [(kind, s) for kind, wanted in WANTED.items() for s in wanted if not statuses[kind, s]]
    unseen += [name for name in CONDITIONS + FIGURES if not named[name]]
    if unseen:
        sys.exit(f"The comparison is blind to {unseen}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of hypercert-verified")
    parser.add_argument("--pairs", type=int, default=7_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    cases = chain(fixture_cases(), generated_cases(options.pairs, options.seed))
    report(*compare(options.command, cases))


if __name__ == "__main__":
    main()
