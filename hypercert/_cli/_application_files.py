"""From the options of an application command to its input, and from its report to its output."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Hashable, Iterable

from certify import Hypergraph, InputError, Vector

from .._apps import Report, TableOptions, read_categories, read_labels
from .._io import find_vertex, read_options, read_values, write_cells
from .._read_options import OPTION_NAMES, flag, for_side_file
from .._show import require_plotting, save_picture
from ._inputs import load_hypergraph, require_distinct_files

_EXIT_CODES = {"fault": 4, "error": 2, "loose": 3, "certified": 0}
# The keys that the JSON of every command has.
_NO_VERDICT = {"lower": None, "upper": None, "gap": None, "support": False, "violations": ()}
_ONLY_FOR_TABLES = ("label_column", "name_column", "ignore_columns", "no_header", "missing")
_TABLE_READING = ("encoding", "delimiter", "skip_rows", "comments")


def check_outputs(options: argparse.Namespace) -> None:
    """Refuse, before any work, output that cannot be written as asked."""
    if options.json and options.output == "-":
        raise InputError("--json and -o - both ask for standard output")
    if options.output not in (None, "-"):
        if options.output.lower().removesuffix(".gz").endswith((".json", ".npy", ".xlsx")):
            raise InputError(f"{options.output}: the table is CSV; for JSON, give --json")
        if not os.path.isdir(os.path.dirname(options.output) or "."):
            raise InputError(f"{options.output}: cannot write it: its folder does not exist")
    if getattr(options, "plot", None) is not None:
        require_plotting(options.plot)


def named(graph: Hypergraph, texts: Iterable[str] | None) -> list[Hashable] | None:
    """The vertices that were typed, under their own names."""
    if texts is None:
        return None
    return list(dict.fromkeys(graph.names[find_vertex(graph, text)] for text in texts))


def load_values(graph: Hypergraph, options: argparse.Namespace) -> Vector | None:
    if options.values is None:
        return None
    return read_values(options.values, graph, missing_is_zero=True, options=options)


def load_start(graph: Hypergraph, options: argparse.Namespace) -> Vector | dict[Hashable, int]:
    return load_values(graph, options) or dict.fromkeys(named(graph, options.at) or (), 1)


def load_labelled(options: argparse.Namespace) -> tuple[Hypergraph, dict[Hashable, str]]:
    foreign = set(OPTION_NAMES) - set(_TABLE_READING) if options.table else _ONLY_FOR_TABLES
    for name in sorted(foreign):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            word = "with" if options.table else "without"
            raise InputError(f"{flag(name)} does not apply {word} --table")
    if options.table:
        require_distinct_files(options)
        reading = read_options({name: getattr(options, name) for name in _TABLE_READING})
        table = TableOptions(**{name: getattr(options, name) for name in _ONLY_FOR_TABLES})
        graph, known = read_categories(options.input, reading, table)
    else:
        graph, known = load_hypergraph(options), {}
    if options.labels is not None:
        known = read_labels(options.labels, graph, for_side_file(options))
    return graph, known


def finish(options: argparse.Namespace, report: Report) -> int:
    """Write the table and the summary, and give the exit code.

    Standard output gets one of them: the JSON object, or else the table unless it has a file.
    """
    if getattr(options, "plot", None) is not None:
        if report.scene is None:
            warnings.warn("nothing is drawn: this pair has no potentials", stacklevel=1)
        else:
            save_picture(report.scene, options.plot)
    for message in report.errors:
        print(f"error: {message}", file=sys.stderr)
    path = options.output or (None if options.json else "-")
    if path is not None:
        header = report.header
        cells = (["" if row[k] is None else str(row[k]) for k in header] for row in report.rows)
        write_cells(path, [header, *cells])
        sys.stdout.flush()
    status = "error" if report.status == "fault" else report.status
    if options.json:
        print(json.dumps({"status": status, **_NO_VERDICT, **report.facts, "rows": report.rows}))
    else:
        summary = "\n".join([f"status    {status}", *report.lines])
        print(summary, file=sys.stderr if path == "-" else sys.stdout)
    return _EXIT_CODES[report.status]
