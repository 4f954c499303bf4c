"""From the options of an application's command to its input, and from its report to its output."""

import argparse
import json
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import TypeVar, cast

from certify import InputError, Vector

from .._apps import Response, Showing, View, from_table, require_plain
from .._core import Solution, cost_of
from .._io import (
    Reading,
    read_categories,
    read_names,
    read_options,
    read_values,
    write_cells,
    write_potentials,
)
from .._proofs import Report, summary
from .._read_options import OPTION_NAMES, flag
from .._show import printable, require_plotting, save_picture
from ._cut_options import typed_vertices
from ._inputs import load_reading, record
from ._options import with_input

Answer = TypeVar("Answer")

_EXIT_CODES = {"fault": 4, "error": 2, "loose": 3, "rejected": 1, "certified": 0}
# The keys that the JSON of every command has.
_NO_VERDICT = {"lower": None, "upper": None, "gap": None, "support": False, "violations": ()}
# Where a command has one of these options, its function has a keyword of that name.
_KEYWORDS = (
    "improve",
    "epsilon",
    "rtol",
    "atol",
    "exact",
    "split",
    "cost",
    "jobs",
    "scheduler",
    "resume",
)
_ONLY_FOR_TABLES = ("label_column", "name_column", "ignore_columns", "no_header")
_TABLE_READING = (
    *("encoding", "delimiter", "skip_rows", "comments"),
    *("missing", "sheet", "side_sheet"),
)


class Call:
    """One run of a command: its hypergraph, and how the user wants the answer shown."""

    def __init__(
        self,
        options: argparse.Namespace,
        read: Callable[[argparse.Namespace], Reading] = load_reading,
        *,
        linear: bool = False,
    ) -> None:
        """``linear`` says that the command has a use for a problem file of the linear cost."""
        check_outputs(options)
        view = View(options.exact, options.top)  # A bad --top is refused before INPUT is read.
        reading = read(options)
        self.options, self.reading, self.graph = options, reading, reading.graph
        if hasattr(options, "cost"):
            options.cost, linear = cost_of(reading, options.cost), True
        terms = any(part is not None for part in (reading.mass, reading.at_least, reading.at_most))
        advice = "run `hypercert convert INPUT -o edges.hif.json` first"
        require_plain(options.input, terms, reading.cost, linear, advice)
        if options.names:
            names = cast(dict[int | str, str], read_names(options.names, self.graph, options))
            view = View(view.exact, view.top, names, trusted=True)
        self.view, self._showing = view, Showing(view, options.proof)

    def named(self, texts: Iterable[str] | None) -> list[Hashable] | None:
        """The vertices that were typed, under their own names."""
        if texts is None:
            return None
        find = partial(self.view.vertex, self.graph)
        return typed_vertices(texts, self.graph, self.options, find)

    def values(self) -> Vector | None:
        if (path := self.options.values) is None:
            return None
        return read_values(path, self.graph, missing_is_zero=True, options=self.options)

    def start(self) -> Vector | dict[Hashable, int]:
        return self.values() or dict.fromkeys(self.named(self.options.at) or (), 1)

    def ask(self, function: Callable[..., Answer], *arguments: object, **more: object) -> Answer:
        """Call an application on the hypergraph, with the options that they all share."""
        given = {name: getattr(self.options, name, None) for name in _KEYWORDS}
        given["ground"] = self.named(getattr(self.options, "ground", None))
        shared = {name: value for name, value in given.items() if value not in (None, False)}
        return function(self.graph, *arguments, **shared | more, proof=self._showing)

    @property
    def report(self) -> Report:
        """Of the last answer that was asked for."""
        assert self._showing.report is not None
        return self._showing.report

    def answer(self, function: Callable[..., object], *arguments: object, **more: object) -> int:
        """Ask, write the answer, and give the exit code."""
        self.ask(function, *arguments, **more)
        return finish(self.options, self.report)


def check_outputs(options: argparse.Namespace) -> None:
    """Refuse, before any work, output that cannot be written as asked."""
    if options.json and options.output == "-":
        raise InputError("--json and -o - both ask for standard output")
    if (options.output or "").lower().removesuffix(".gz").endswith((".json", ".npy", ".xlsx")):
        raise InputError(f"{options.output}: the table is CSV; for JSON, give --json")
    if options.plot is not None:
        require_plotting(options.plot)


def load_table(options: argparse.Namespace) -> tuple[Reading, dict[Hashable, str]]:
    """INPUT, which may be a --table; and the labels that are in that table."""
    foreign = set(OPTION_NAMES) - set(_TABLE_READING) if options.table else _ONLY_FOR_TABLES
    for name in sorted(foreign):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            word = "with" if options.table else "without"
            raise InputError(f"{flag(name)} does not apply {word} --table")
    if not options.table:
        return load_reading(options), {}
    how = read_options({name: getattr(options, name) for name in _TABLE_READING})
    columns = {name: getattr(options, name) for name in _ONLY_FOR_TABLES}
    table = read_categories(options.input, how, **columns)
    graph = from_table(table.rows, table.names, missing=())
    reading = Reading(graph, "table", table.notes, layout="a row for each vertex")
    return record(options, reading), table.labels


def save_potentials(path: str | None, answer: object) -> None:
    """The x of a solve, or of a response that has its bars."""
    solution = answer._potentials if isinstance(answer, Response) else answer
    if path and isinstance(solution, Solution):
        write_potentials(path, solution.verdict)
    elif path:
        warnings.warn(f"{path} is not written: this answer has no potentials", stacklevel=1)


def finish(options: argparse.Namespace, report: Report, *, together: bool = False) -> int:
    """Write the table and the summary, and give the exit code.

    Standard output gets the JSON object, or else the table unless it has a file. With
    ``together`` the summary follows the table there.
    """
    if options.plot is not None:
        if report.scene is None:
            warnings.warn("nothing is drawn: this answer has no values", stacklevel=1)
        else:
            save_picture(report.scene, options.plot)
    for message in report.errors:
        print(f"error: {printable(message)}", file=sys.stderr)
    path = options.output or (None if options.json else "-")
    if path is not None and report.columns:
        write_cells(path, report.cells())
        print(end="\n" * (together and path == "-"), flush=True)
    facts, lines = with_input(options, {**report.facts, **report.remarks}, report.lines)
    if options.json:
        for note in report.notes:
            print(f"warning: {note}", file=sys.stderr)
        found = {"status": report.shown_status, **_NO_VERDICT, **facts, "warnings": report.notes}
        print(json.dumps({**found, "rows": report.rows()}))
    else:
        text = "\n".join(map(printable, summary(report.status, lines, report.notes)))
        print(text, file=sys.stderr if path == "-" and not together else sys.stdout)
    return _EXIT_CODES[report.status]
