"""Holds ``certify`` to the proved checker: ``python -m tests.formal.compare COMMAND``."""

import argparse
import json
import re
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from pathlib import Path
from random import Random

from gmpy2 import mpq

import certify

from .alterations import alter, file_bytes, loosen
from .pairs import KINDS, optimal_pair, small

FIXTURES = Path(__file__).parents[2] / "fixtures"
EXIT_CODES = {"certified": 0, "loose": 3, "rejected": 1, "error": 2}
CONDITIONS = [
    *("x_bounds", "x_isolated", "x_centred", "x_potential"),
    *("eta_support", "eta_sign", "eta_sum", "balance"),
    *("flow_support_plus", "flow_support_minus", "conservation_vertex", "potential_budget"),
    *("flow_sign_mass", "slackness_mass"),
    *(
        f"{name}_{side}"
        for name in ("flow_sign", "conservation", "potential", "slackness")
        for side in ("plus", "minus")
    ),
]
TOLERANCES = [
    {},
    {"atol": "0"},
    {"atol": "1/10"},
    *({"rtol": rtol} for rtol in ("1e-3", "1/20", "1/4", "1", "4")),
    {"rtol": "1/10", "atol": "1/100"},
]
FATES = {
    "optimal": 10,
    "loosened": 25,
    "altered": 53,
    "damaged problem": 6,
    "damaged certificate": 6,
}
DISAGREEMENT = "The checkers disagree"


@dataclass
class Case:
    """A problem file, with a certificate file or the positions of a set that may be free."""

    kind: str
    problem: bytes
    answer: bytes | list[int]
    tolerance: dict[str, str]
    is_optimal: bool = False


def fixture_cases():
    """Every certificate against every problem, valid or not."""
    folders = ("valid", "invalid", "malformed")
    files = [path for folder in folders for path in sorted((FIXTURES / folder).glob("*.json"))]
    problems = [path for path in files if "problem" in path.name.split(".")]
    for problem in problems:
        for certificate in files:
            if certificate not in problems:
                yield Case("fixtures", problem.read_bytes(), certificate.read_bytes(), {})


def generated_cases(count, seed):
    random = Random(seed)
    for _ in range(count):
        kind = random.choices(list(KINDS), [1 if "long" in KINDS[k] else 8 for k in KINDS])[0]
        problem, certificate = optimal_pair(random, KINDS[kind])
        fate = random.choices(list(FATES), list(FATES.values()))[0]
        if fate == "loosened":
            loosen(random, problem, certificate)
        elif fate == "altered":
            alter(random, problem, certificate)
        yield Case(
            kind,
            file_bytes(random, problem, damaged=fate == "damaged problem"),
            file_bytes(random, certificate, damaged=fate == "damaged certificate"),
            random.choice(TOLERANCES),
            is_optimal=fate == "optimal",
        )
        if "directed" in KINDS[kind] or "bounds" in KINDS[kind]:
            yield _free_set_case(random, problem)


def _free_set_case(random, problem):
    """Mostly a set that no edge holds back, with demand moved so that it gains by moving."""
    demand, first = problem["demand"], random.randrange(len(problem["demand"]))
    source, target, sign = random.choice([("tail", "head", 1), ("head", "tail", -1)])
    inside = {first}
    for edge in problem["edges"] * random.choice([0, 1, 6, 6]):
        sides = edge if isinstance(edge, dict) else {source: edge, target: edge}
        if inside & set(sides[source]):
            inside |= set(sides[target])
    amount = sign * small(random, -1) - sum(demand[v] for v in inside)
    demand[first] += amount
    demand[random.randrange(len(demand))] -= amount
    return Case("free sets", file_bytes(random, problem), sorted(inside), {})


def _outcome(status, violated=(), **numbers):
    violated = set(violated)
    if "eta_support" in violated:  # An entry off its edge may or may not be counted again.
        violated -= {"eta_sign", "balance"}
    exact = {name: mpq(value) for name, value in numbers.items() if value is not None}
    return {"status": status, "violated": violated, **exact}


def python_outcome(case):
    try:
        problem = certify.parse_problem(case.problem)
        if isinstance(case.answer, list):
            is_free = certify.check_unbounded(problem, case.answer)
            return _outcome("certified" if is_free else "rejected")
        verdict = certify.check(problem, certify.parse_certificate(case.answer), **case.tolerance)
    except certify.InputError:
        return _outcome("error")
    return _outcome(
        verdict.status,
        [violation.condition for violation in verdict.violations],
        lower=verdict.lower,
        upper=verdict.upper,
        gap=None if verdict.gap is None else verdict.exact_gap(),
        support_value=verdict.support_value,
    )


def written(case, folder):
    """Writes the case's files, and gives the command's arguments."""
    problem, certificate = folder / "problem.json", folder / "certificate.json"
    problem.write_bytes(case.problem)
    if isinstance(case.answer, list):
        return [str(problem), "--unbounded", ",".join(map(str, case.answer))]
    certificate.write_bytes(case.answer)
    return [str(problem), str(certificate), *(f"--{k}={v}" for k, v in case.tolerance.items())]


def proved_outcome(batch, arguments):
    print(json.dumps(arguments), file=batch.stdin, flush=True)
    answer = json.loads(batch.stdout.readline())
    if answer.pop("error", "").startswith("a fault"):
        return _outcome("fault")
    if answer.get("lower") and answer.get("upper"):
        answer["gap"] = mpq(answer["upper"]) - mpq(answer["lower"])
    return _outcome(**answer)


def agree(python, proved):
    """All is equal, the exact gap too. Only certify's lower bound may be a long rounding down."""
    if "lower" in python and "lower" in proved:
        rounding = proved["lower"] - python["lower"]
        is_long = python["lower"].denominator.bit_length() > 64
        if is_long and 0 <= rounding <= max(1, abs(proved["lower"])) * Fraction(1, 2**64):
            python = python | {"lower": proved["lower"]}
    return python == proved


def require_the_same_for_people(command_line, outcome):
    """Outside a batch: the manual's exit code, and decimals just outside the exact bounds."""
    result = subprocess.run(command_line, capture_output=True, text=True)
    right = result.returncode == EXIT_CODES[outcome["status"]]
    if "gap" in outcome:
        low, high = map(Fraction, re.search(r"optimum +in \[(.*), (.*)\]", result.stdout).groups())
        right &= 0 <= outcome["lower"] - low <= abs(low) / 10**11
        right &= 0 <= high - outcome["upper"] <= abs(high) / 10**11
    if not right:
        sys.exit(f"The command does not say {outcome}:\n{result}")


def compare(command, cases):
    """Counts the outcomes, by kind and status and by condition. Exits at a disagreement."""
    statuses, conditions = Counter(), Counter()
    folder = Path(command).parent / "last-case"
    folder.mkdir(exist_ok=True)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([command, "--batch"], **pipes) as batch:
        for number, case in enumerate(cases, 1):
            arguments = written(case, folder)
            python, proved = python_outcome(case), proved_outcome(batch, arguments)
            if not agree(python, proved):
                outcomes = f"certify: {python}\nproved:  {proved}"
                sys.exit(f"{DISAGREEMENT} on case {number}: {shlex.join(arguments)}\n{outcomes}")
            if case.is_optimal and (proved["status"], proved.get("gap")) != ("certified", 0):
                sys.exit(f"Both checkers miss that this pair is optimal: {shlex.join(arguments)}")
            statuses[case.kind, proved["status"]] += 1
            if statuses[case.kind, proved["status"]] <= 3:
                require_the_same_for_people([command, *arguments], proved)
            conditions.update(proved["violated"])
    return statuses, conditions


def report(statuses, conditions):
    """Prints the counts. Exits if some outcome never came up, for then it was not compared."""
    print(f"The checkers agree on all {statuses.total():,} cases.\n")
    print(" " * 20 + "".join(f"{status:>10}" for status in EXIT_CODES))
    for kind in ["fixtures", *KINDS, "free sets"]:
        print(f"{kind:20}" + "".join(f"{statuses[kind, status]:10,}" for status in EXIT_CODES))
    print("\nCases that violate each condition:")
    for name in sorted(CONDITIONS):
        print(f"{name:20}{conditions[name]:10,}")
    wanted = [(kind, status) for kind in ["fixtures", *KINDS] for status in EXIT_CODES]
    wanted += [("free sets", "certified"), ("free sets", "rejected")]
    unseen = [key for key in wanted if not statuses[key]]
    unseen += [name for name in CONDITIONS if not conditions[name]]
    if unseen:
        sys.exit(f"The comparison is blind to {unseen}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of hypercert-verified")
    parser.add_argument("--pairs", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    cases = chain(fixture_cases(), generated_cases(options.pairs, options.seed))
    report(*compare(options.command, cases))


if __name__ == "__main__":
    main()
