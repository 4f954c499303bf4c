"""A result as a command shows it: a table, and a summary for people and for programs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from certify import Vector

from ..._io import name_texts
from ..._show import Scene
from .estimate import Diffused, Estimate, distance_of
from .rounding import as_text, shown_bar

Cells = dict[str, str | int | None]  # One row, by column.

_WORST_FIRST = ("fault", "error", "loose")


@dataclass(frozen=True)
class Report:
    """The text of every cell is already safe for a spreadsheet."""

    status: str
    header: Sequence[str]
    rows: list[Cells]
    facts: Mapping[str, object]  # for --json
    lines: Sequence[str]  # for a person
    errors: Sequence[str] = ()  # of the cases that failed
    scene: Scene | None = None  # for --plot


def worst_status(statuses: Iterable[str]) -> str:
    present = set(statuses)
    return next((status for status in _WORST_FIRST if status in present), "certified")


def value_header(exact: bool = False) -> list[str]:
    return ["name", "value", "error"] + ["exact"] * exact


def value_rows(estimate: Estimate, exact: bool = False) -> list[Cells]:
    """name, value and error for each vertex, and if ``exact`` the value as a fraction too."""
    rows = []
    columns = name_texts(estimate.names), estimate.exact_x, estimate.exact_error_bars
    for name, value, bar in zip(*columns, strict=True):
        text, error = as_text(value, bar)
        row: Cells = {"name": name, "value": text, "error": error}
        rows.append(row | {"exact": None if bar else str(value)} if exact else row)
    return rows


def printed_distance(estimate: Diffused, rows: list[Cells]) -> str:
    """A bound on the error, in the D-norm, of the values as these rows print them."""
    return shown_bar(distance_of(estimate, Vector([str(row["value"]) for row in rows])))
