"""What is kept of a case once it is judged."""

from dataclasses import dataclass, field

from ..._show import printable
from ..summary import Summary, describe


@dataclass(frozen=True)
class CaseReport:
    """Plain data, which can leave a worker and be kept in a journal."""

    summary: Summary  # as --json prints it
    how_read: str = ""
    seconds: float = 0
    figures: Summary = field(default_factory=dict)  # what only the HTML page shows

    @property
    def status(self) -> str:
        return self.summary["status"]

    def input_lines(self) -> list[str]:
        return [printable(f"input     {self.how_read}")] if self.how_read else []

    def lines(self) -> list[str]:
        return self.input_lines() + describe(self.summary)
