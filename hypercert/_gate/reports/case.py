"""What is kept of a case once it is judged."""

from dataclasses import dataclass, field

from ..summary import Summary, describe


@dataclass(frozen=True)
class CaseReport:
    """Plain data, which can leave a worker and be kept in a journal."""

    summary: Summary  # as --json prints it
    posed: list[str] = field(default_factory=list)  # lines on how the problem was read
    seconds: float = 0
    figures: Summary = field(default_factory=dict)  # what only the HTML page shows

    @property
    def status(self) -> str:
        return self.summary["status"]

    def lines(self) -> list[str]:
        return self.posed + describe(self.summary)
