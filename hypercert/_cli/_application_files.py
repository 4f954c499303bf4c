"""From the options of an application command to its input, and from its report to its output."""

import argparse
import json
import sys
import warnings
from collections.abc import Hashable, Iterable

from certify import Hypergraph, InputError, Vector

from .._apps import Report, View, from_table, summary
from .._io import (
    Reading,
    read_categories,
    read_labels,
    read_names,
    read_options,
    read_values,
    write_cells,
)
from .._read_options import OPTION_NAMES, flag
from .._show import printable, require_plotting, save_picture
from ._inputs import load_reading, record, require_distinct_files
from ._options import require_writable, with_input

_EXIT_CODES = {"fault": 4, "error": 2, "loose": 3, "certified": 0}
# The keys that the JSON of every command has.
_NO_VERDICT = {"lower": None, "upper": None, "gap": None, "support": False, "violations": ()}
_ONLY_FOR_TABLES = ("label_column", "name_column", "ignore_columns", "no_header")
_TABLE_READING = (
    "encoding",
    "delimiter",
    "skip_rows",
    "comments",
    "missing",
    "sheet",
    "side_sheet",
)


def check_outputs(options: argparse.Namespace) -> None:
    """Refuse, before any work, output that cannot be written as asked."""
    if options.json and options.output == "-":
        raise InputError("--json and -o - both ask for standard output")
    if options.output not in (None, "-"):
        if options.output.lower().removesuffix(".gz").endswith((".json", ".npy", ".xlsx")):
            raise InputError(f"{options.output}: the table is CSV; for JSON, give --json")
        require_writable(options.output)
    if options.top is not None and options.top < 1:
        raise InputError(f"--top: expected a whole number of at least 1, not {options.top}")
    if options.plot is not None:
        require_plotting(options.plot)


def load_graph(options: argparse.Namespace) -> Hypergraph:
    reading = load_reading(options)
    if any(part is not None for part in (reading.mass, reading.at_least, reading.at_most)):
        raise InputError(
            f"{options.input}: this problem has masses or bounds, which have no meaning here; "
            "to use its edges alone, run `hypercert convert INPUT -o edges.hif.json` first"
        )
    return reading.graph


def load_view(graph: Hypergraph, options: argparse.Namespace) -> View:
    names = options.names and read_names(options.names, graph, options)
    return View(options.exact, options.top, names or None)


def named(graph: Hypergraph, texts: Iterable[str] | None, view: View) -> list[Hashable] | None:
    """The vertices that were typed, under their own names."""
    return None if texts is None else list(dict.fromkeys(view.vertex(graph, t) for t in texts))


def load_values(graph: Hypergraph, options: argparse.Namespace) -> Vector | None:
    if options.values is None:
        return None
    return read_values(options.values, graph, missing_is_zero=True, options=options)


def load_start(
    graph: Hypergraph, options: argparse.Namespace, view: View
) -> Vector | dict[Hashable, int]:
    return load_values(graph, options) or dict.fromkeys(named(graph, options.at, view) or (), 1)


def load_labelled(options: argparse.Namespace) -> tuple[Hypergraph, dict[Hashable, str]]:
    foreign = set(OPTION_NAMES) - set(_TABLE_READING) if options.table else _ONLY_FOR_TABLES
    for name in sorted(foreign):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            word = "with" if options.table else "without"
            raise InputError(f"{flag(name)} does not apply {word} --table")
    if options.table:
        require_distinct_files(options)
        reading = read_options({name: getattr(options, name) for name in _TABLE_READING})
        columns = {name: getattr(options, name) for name in _ONLY_FOR_TABLES}
        table = read_categories(options.input, reading, **columns)
        graph, known = from_table(table.rows, table.names, missing=()), table.labels
        record(options, Reading(graph, "table", table.notes, layout="a row for each vertex"))
    else:
        graph, known = load_graph(options), {}
    if options.labels is not None:
        known = read_labels(options.labels, graph, options)
    return graph, known


def finish(options: argparse.Namespace, report: Report) -> int:
    """Write the table and the summary, and give the exit code.

    Standard output gets one of them: the JSON object, or else the table unless it has a file.
    """
    if options.plot is not None:
        if report.scene is None:
            warnings.warn("nothing is drawn: this pair has no potentials", stacklevel=1)
        else:
            save_picture(report.scene, options.plot)
    for message in report.errors:
        print(f"error: {message}", file=sys.stderr)
    path = options.output or (None if options.json else "-")
    if path is not None:
        write_cells(path, report.cells())
        sys.stdout.flush()
    facts, lines = with_input(options, report.facts, report.lines)
    if options.json:
        for note in report.notes:
            print(f"warning: {note}", file=sys.stderr)
        status = "error" if report.status == "fault" else report.status
        found = {"status": status, **_NO_VERDICT, **facts, "warnings": report.notes}
        print(json.dumps({**found, "rows": report.rows()}))
    else:
        text = "\n".join(map(printable, summary(report.status, lines, report.notes)))
        print(text, file=sys.stderr if path == "-" else sys.stdout)
    return _EXIT_CODES[report.status]
