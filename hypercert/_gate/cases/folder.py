"""The gate on many cases, as a batch."""

import warnings
from collections import Counter
from dataclasses import asdict, dataclass
from functools import partial

from certify.internal import FilePath, failure

from ..._batch import run_batch
from ..._io import collected_notes
from ..._show import counting, printable
from ..reports import CaseReport
from ..summary import STATUSES, Summary, describe, distance_text, tally
from .files import CaseFiles, GateOptions, judge_files
from .layout import Case


@dataclass(frozen=True)
class FolderResult:
    """The report of each case, by name. ``fault`` says that one failed through our fault."""

    cases: dict[str, CaseReport]
    fault: bool

    @property
    def counts(self) -> Counter[str]:
        return Counter(case.status for case in self.cases.values())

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
                for name, case in self.cases.items()
                for violation in case.summary["violations"]
            ],
            "counts": {status: counts[status] for status in STATUSES},
            "cases": [{"case": name, **case.summary} for name, case in self.cases.items()],
        }

    def lines(self) -> list[str]:
        """Each case's verdict, how it was read and any diagnosis; then the counts."""
        lines = []
        for name, case in self.cases.items():
            found, details = case.summary, list(case.posed)
            if case.status != "certified" or found["at_fault"] or found["clipped"]:
                details += describe(found)[1:]
            elif found["x_error_vertex"] is not None:
                details.append(printable(f"x error   {distance_text(found)}"))
            lines.append(printable(f"{case.status:<10}{name}: {found['message']}"))
            lines += ["          " + line for line in details]
        return [*lines, tally(self.counts)]


def judge_folder(
    cases: dict[str, Case],
    options: GateOptions,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    journal: FilePath | None = None,
) -> FolderResult:
    """Judge every case. One that fails gets the status ``error``, and loses no other.

    Every file is read here, once. The journal's hash and the worker both get those very bytes, so
    a verdict is never about a file that has since changed, or about a worker's file of that name.
    """
    outcomes = run_batch(
        _task,
        options.with_files_read(),
        cases,
        load=lambda case: case.files().read(),
        jobs=jobs,
        scheduler=scheduler,
        journal=journal,
        watch=partial(counting, "cases"),
    )
    reports = {}
    for name, outcome in outcomes.items():
        if outcome.error is None:
            fields, notes = outcome.value
            reports[name] = CaseReport(**fields)
            for note in notes:
                warnings.warn(note, stacklevel=2)
        else:
            message = outcome.error.partition("\n")[0]
            reports[name] = CaseReport(failure(outcome.error) | {"message": message})
    fault = any(outcome.error and not outcome.bad_input for outcome in outcomes.values())
    return FolderResult(reports, fault)


def _task(options: GateOptions, files: CaseFiles) -> tuple[Summary, list[str]]:
    """The readers' warnings go with the report, so that a resumed or remote case has them too."""
    with collected_notes() as notes:
        _, report = judge_files(files, options)
    return asdict(report), notes
