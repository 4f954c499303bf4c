"""The gate's result, as users see it."""

from dataclasses import dataclass, fields

from certify import Problem, Verdict, Violation

from .findings import Findings
from .summary import describe, headline, summarize


@dataclass(frozen=True, eq=False, repr=False)
class GateVerdict(Findings):
    """A Verdict on x alone: ``error_at_least`` ≤ P(x) − OPT ≤ ``gap``. Print it for a diagnosis.

    ``certificate`` holds the x given, shifted into X₀, and the best η at hand. Where x is not a
    finite vector of the right length, it is None, as are the bounds and the violation's residual.
    """

    def __str__(self) -> str:
        return "\n".join(describe(summarize(self)))

    def __repr__(self) -> str:
        return f"<GateVerdict {self.status}: {headline(self)}>"


def extend(verdict: Verdict | None, **findings: object) -> GateVerdict:
    """The checker's verdict, with the gate's findings beside it."""
    proved = {field.name: getattr(verdict, field.name, None) for field in fields(Verdict)}
    return GateVerdict(**proved | findings)  # type: ignore[arg-type]


def refusal(problem: Problem, violation: Violation, **findings: object) -> GateVerdict:
    """The verdict on an x that has no objective."""
    return extend(None, status="rejected", violations=(violation,), problem=problem, **findings)
