"""How a campaign ended, as the object that ``--json`` prints and in words."""

import math
import re
from fractions import Fraction

from certify.internal import decimal

from .._gate import Summary, describe, summarize
from .._show import printable
from .campaign import Campaign, Finding
from .files import problem_text

_REMARKS = {
    "excused": "passed only with the allowance for rounding: the optimum set no scale, or no x in "
    "doubles is sure to meet the tolerance",
    "weak_eta": "had a good x with an eta that was weak or unusable",
    "undecided": "could be proved neither within the tolerance nor past it",
}
_NOTHING = re.compile(r" (mass: \[[0, ]*\]|splits: \[\]|at_\w+: \{vertex: \[\].*),?")
_LONG_DECIMAL = re.compile(r"[0-9][0-9.]{20,}(e[+-]?[0-9]+)?")
_FILES = {
    "problem": "the problem",
    "x": "the solver's x",
    "value": "the value that it claimed",
    "answer": "a right x",
    "certificate": "its proof",
}


def summarize_run(campaign: Campaign, finding: Finding | None, facts: Summary) -> Summary:
    """The bounds are those of the finding's x, and null if there is none."""
    found: Summary = {"status": "loose" if campaign.remarks["undecided"] else "certified"}
    found |= dict.fromkeys(("lower", "upper", "gap")) | {"support": False, "violations": []}
    found |= {"seed": facts["seed"], "examples": facts["examples"], "finding": None}
    found |= {name: campaign.remarks[name] for name in _REMARKS}
    if finding is None:
        return found | {"relative_error_at_most": decimal(campaign.worst, 2, up=True)}
    problem = finding.problem
    details = {
        "kind": finding.kind,
        "message": finding.message,
        "output": finding.output,
        "pins": len(problem.hypergraph.pins),
        "problem": problem_text(problem),
    }
    details |= {name: facts[name] for name in ("files", "repeats") if name in facts}
    violation = {"condition": finding.kind, "residual": None}
    found |= {"status": "rejected", "violations": [violation], "finding": details}
    return found | (summarize(finding.verdict) if finding.verdict is not None else {})


def describe_run(found: Summary) -> list[str]:
    count, finding = found["examples"], found["finding"]
    if finding is None:
        worst = found["relative_error_at_most"]
        rows = [
            ("status", f"{found['status']}: nothing found in {count} problem{'s' * (count > 1)}"),
            ("error", f"at most {worst} of the optimum's energy, wherever that is not 0"),
        ]
        rows += [("note", f"{found[k]} {text}") for k, text in _REMARKS.items() if found[k]]
        lines = []
    else:
        rows = _finding_rows(finding)
        lines = describe(found) if "message" in found else []
        lines = lines or [f"status    rejected: {printable(finding['message'])}"]
    if found["seed"] is not None:
        rows.append(("seed", str(found["seed"])))
    return lines + [f"{label:<10}{printable(text)}" for label, text in rows]


def _as_float(number: re.Match[str]) -> str:
    """The shortest text of the same double, as in 0.1. The saved file has every digit."""
    near = float(number[0])
    return repr(near) if near < math.inf and near == Fraction(number[0]) else number[0]


def _finding_rows(finding: Summary) -> list[tuple[str, str]]:
    def block(label: str, lines: list[str]) -> list[tuple[str, str]]:
        return [("" if i else label, line) for i, line in enumerate(lines)]

    rows = block("output", [line[:200] for line in finding["output"].strip().splitlines()[-12:]])
    text = _LONG_DECIMAL.sub(_as_float, finding["problem"])
    problem = text.removesuffix("}\n").replace('"', "").splitlines()[1:]
    problem = [line for line in problem if not _NOTHING.fullmatch(line)]
    rows += block("problem", [line.strip(" ,")[:500] for line in problem])
    if finding.get("repeats") is False:
        rows.append(("note", "it passed when run again: the solver is random, or keeps state"))
    files = finding.get("files", {})
    rows += block(
        "saved", [f"{files[role]} ({text})" for role, text in _FILES.items() if role in files]
    )
    return rows + block("replay", [finding["replay"]] if "replay" in finding else [])
