"""An answer as it is shown, and whether a stored copy of it claims anything false."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from gmpy2 import mpq

import certify
from certify import MalformedError
from certify.internal import Json, brief, fields, parse_json

from .._show import Scene

Column = Sequence[str | int | None]

_NUMBER = re.compile(r"-?[0-9]+(/[1-9][0-9]*|(\.[0-9]+)?(e[-+]?[0-9]+)?)")
_UNDERSTATED = ("loose", "certified")  # a stored status, and a derived one that implies it


class Stored(NamedTuple):
    """The claims of an answer, as a proof holds them."""

    status: str
    facts: Mapping[str, Json]
    columns: Mapping[str, Sequence[Json]]

    @classmethod
    def parse(cls, data: bytes) -> Self:
        top = fields(parse_json(data), "top level", "status facts columns")
        _require_no_repeats(top["facts"], "facts")
        for key in ("facts", "columns"):
            if not isinstance(top[key], dict):
                raise MalformedError(f"{key}: expected an object, not {brief(top[key])}")
        for name in top["columns"].repeated:
            raise MalformedError(f"columns: the key {brief(name)} is repeated")
        for name, column in top["columns"].items():
            if not isinstance(column, list):
                raise MalformedError(f"columns[{brief(name)}]: expected a list")
        return cls(top["status"], top["facts"], top["columns"])


# Whether a stored cell is true, given its row and all that is stored. A fact is in row 0.
Rule = Callable[[Json, int, Stored], bool]


@dataclass(frozen=True)
class Report:
    """A result as a command shows it. The text of every cell is already safe for a spreadsheet.

    A proof stores the status, the columns and the facts. Each must equal what ``verify`` derives,
    unless a rule of its name says when another rounding is true as well.
    """

    status: str
    columns: Mapping[str, Column]
    facts: Mapping[str, object]  # for --json
    lines: Sequence[str]  # for a person
    notes: Sequence[str] = ()  # why the answer may be of less use than it seems
    errors: Sequence[str] = ()  # of the cases that failed
    row_errors: Mapping[int, str] = field(default_factory=dict)  # the same by row, for --json
    scene: Scene | None = None  # for --plot
    rules: Mapping[str, Rule] = field(default_factory=dict)
    remarks: Mapping[str, object] = field(default_factory=dict)  # for --json, but no claims
    # The lines again, if they speak of the digits in the table, for a table with other digits.
    lines_for: Callable[[Stored], Sequence[str]] | None = None

    @property
    def shown_status(self) -> str:
        return "error" if self.status == "fault" else self.status

    def summary(self) -> list[str]:
        return summary(self.status, self.lines, self.notes)

    def cells(self) -> Iterable[Sequence[str]]:
        """The header, and then the rows, as text."""
        texts = (["" if c is None else str(c) for c in column] for column in self.columns.values())
        return [list(self.columns), *zip(*texts, strict=True)]

    def rows(self) -> list[dict[str, str | int | None]]:
        by_row = zip(*self.columns.values(), strict=True)
        rows = [dict(zip(self.columns, cells, strict=True)) for cells in by_row]
        for i, message in self.row_errors.items():
            rows[i]["error"] = message
        return rows

    def plus(self, **more: Mapping[str, Any]) -> "Report":
        """With more ``columns``, ``facts``, ``rules`` or ``remarks``."""
        parts: dict[str, Any] = {name: {**getattr(self, name), **more[name]} for name in more}
        return replace(self, **parts)

    def claims(self) -> Stored:
        columns = {name: list(column) for name, column in self.columns.items()}
        return Stored(self.shown_status, json.loads(json.dumps(self.facts)), columns)

    def as_first_shown(self, stored: Stored) -> "Report":
        """With the stored figures, once none of them is found false."""
        columns = {name: stored.columns[name] for name in self.columns}
        lines = self.lines_for(stored) if self.lines_for and columns != self.columns else self.lines
        return replace(self, status=stored.status, columns=columns, facts=stored.facts, lines=lines)


def summary(status: str, lines: Iterable[str], notes: Iterable[str] = ()) -> list[str]:
    shown = "error" if status == "fault" else status
    return [f"status    {shown}", *lines, *(f"warning   {note}" for note in notes)]


def stored_number(cell: Json) -> mpq | None:
    """An integer, or the text of a decimal or a fraction. Anything else is None."""
    is_number = type(cell) is int or (type(cell) is str and _NUMBER.fullmatch(cell))
    return certify.exact(cell, "answer.json") if is_number else None


def at_least(exact: Sequence[object]) -> Rule:
    """For an upper bound: in each row, any number that is at least the proved one is true."""
    return lambda cell, row, _: _is_beyond(cell, exact[row], 1)


def at_most(exact: Sequence[object]) -> Rule:
    """For a lower bound: in each row, any number that is at most the proved one is true."""
    return lambda cell, row, _: _is_beyond(cell, exact[row], -1)


def _is_beyond(cell: Json, exact: object, sign: int) -> bool:
    if exact is None or isinstance(exact, float):  # Nothing was proved, or it is infinite.
        return bool(cell == (exact and str(exact)))
    number = stored_number(cell)
    return number is not None and sign * (number - mpq(exact)) >= 0


def false_claims(stored: Stored, report: Report) -> Iterator[str]:
    """Each thing that is stored, and does not follow from the report that was derived."""
    derived = report.claims()
    if stored.status != derived.status and (stored.status, derived.status) != _UNDERSTATED:
        yield f"the status is stored as {brief(stored.status)}, but it is {derived.status}"
    shapes = [{name: len(c) for name, c in claims.columns.items()} for claims in (stored, derived)]
    if shapes[0] != shapes[1]:
        rows = max(shapes[1].values(), default=0)
        yield f"the table should have {rows:,} rows of {', '.join(derived.columns) or 'nothing'}"
        return
    if _same(stored.columns, derived.columns) and _same(stored.facts, derived.facts):
        return
    table_holds = True  # A rule may read other cells, so once one differs, every rule is asked.
    for name, ours in derived.columns.items():
        rule = report.rules.get(name)
        for row, cell in enumerate(stored.columns[name]):
            if not (rule(cell, row, stored) if rule else _same(cell, ours[row])):
                yield _differs(f"{name} in row {row + 1}", cell, ours[row])
                table_holds = False
    for name, fact in stored.facts.items() if table_holds else ():
        rule = report.rules.get(name)
        if name not in derived.facts:
            yield f"the answer has no fact called {brief(name)}"
        elif not (rule(fact, 0, stored) if rule else _same(fact, derived.facts[name])):
            yield _differs(name, fact, derived.facts[name])


def _differs(what: str, stored: Json, derived: Json) -> str:
    return f"{what} is stored as {brief(stored)}, but the certificates give {brief(derived)}"


def _same(stored: Json, derived: Json) -> bool:
    """Equal, and of one JSON type: to Python, true is 1, and the number 0.5 here is "0.5"."""
    if isinstance(derived, dict):
        return (
            isinstance(stored, dict)
            and stored.keys() == derived.keys()
            and all(_same(stored[key], value) for key, value in derived.items())
        )
    if isinstance(derived, list) and isinstance(stored, list):
        if not {dict, list}.isdisjoint(map(type, derived)):
            return len(stored) == len(derived) and all(map(_same, stored, derived))
        return stored == derived and list(map(type, stored)) == list(map(type, derived))
    return type(stored) is type(derived) and stored == derived


def _require_no_repeats(value: Json, place: str) -> None:
    """Another reader might take the other value of a repeated key."""
    for key in getattr(value, "repeated", ()):
        raise MalformedError(f"{place}: the key {brief(key)} is repeated")
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, (dict, list)):
                _require_no_repeats(item, place)
