"""The gate on many cases, as a batch."""

from collections import Counter
from dataclasses import dataclass, replace

from certify import InputError
from certify.internal import FilePath, failure

from ..._batch import run_batch
from ..reports import summary_with_figures
from ..summary import STATUSES, Summary, describe, printable, summarize, tally
from .files import GateOptions, judge_files
from .layout import Case


@dataclass(frozen=True)
class FolderResult:
    """The summary of each case, by name. ``fault`` says that one failed through our fault."""

    cases: dict[str, Summary]
    fault: bool

    @property
    def counts(self) -> Counter[str]:
        return Counter(found["status"] for found in self.cases.values())

    @property
    def status(self) -> str:
        return next(s for s in ("error", "rejected", "loose", "certified") if self.counts[s])

    def summary(self) -> Summary:
        """The object that ``gate --json`` prints."""
        counts = self.counts
        return {key: value for key, value in failure("").items() if key != "error"} | {
            "status": self.status,
            "violations": [
                {"case": name, **violation}
                for name, found in self.cases.items()
                for violation in found["violations"]
            ],
            "counts": {status: counts[status] for status in STATUSES},
            "cases": [{"case": name, **found} for name, found in self.cases.items()],
        }

    def lines(self) -> list[str]:
        """A line for each case, the diagnosis of each that has one, and the counts."""
        lines = []
        for name, found in self.cases.items():
            lines.append(printable(f"{found['status']:<10}{name}: {found['message']}"))
            if found["status"] != "certified" or found["at_fault"]:
                lines += ["          " + line for line in describe(found)[1:]]
        return [*lines, tally(self.counts)]


def judge_folder(
    cases: dict[str, Case],
    options: GateOptions,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    journal: FilePath | None = None,
) -> FolderResult:
    """Judge every case. One that fails gets the status ``error``, and loses no other."""
    outcomes = run_batch(_task, options, cases, jobs=jobs, scheduler=scheduler, journal=journal)
    summaries = {
        name: outcome.value or failure(outcome.error or "") | {"message": outcome.error}
        for name, outcome in outcomes.items()
    }
    fault = any(outcome.error and not outcome.bad_input for outcome in outcomes.values())
    return FolderResult(summaries, fault)


def _task(options: GateOptions, case: Case) -> Summary:
    files = case.by_role()
    if "demand" in files:
        if options.problem.demand or options.problem.pair:
            raise InputError("--demand and --pair do not apply: the case has a demand file")
        options = replace(options, problem=replace(options.problem, demand=files["demand"]))
    verdict = judge_files(files["problem"], files["x"], files.get("eta"), options)
    return summary_with_figures(verdict) if options.with_figures else summarize(verdict)
