"""What the application commands share: their options, and a table with a summary."""

import argparse
import json
import os
import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._inputs import add_input_arguments, find_vertex
from ._options import add_tolerance_arguments

if TYPE_CHECKING:
    from certify import Hypergraph, Vector

    from .._apps import Diffused, Estimate
    from .._io import Row

_EXIT_CODES = {"fault": 4, "error": 2, "loose": 3, "certified": 0}  # worst first


def add_common_arguments(
    parser: argparse.ArgumentParser,
    default_rtol: str = "1e-18",
    *,
    ground: bool = False,
    exact: bool = True,
    plot: str | None = None,
) -> None:
    add_input_arguments(parser, demand=False)
    if ground:
        add_vertices_argument(parser, "--ground", "hold these vertices at potential 0")
    add_tolerance_arguments(parser, default_rtol)
    if exact:
        parser.add_argument("--exact", action="store_true", help="exact values, for small input")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the CSV here (default: standard output)"
    )
    if plot:
        parser.add_argument("--plot", metavar="FILE", help=f"draw {plot} (.png, .svg or .pdf)")


def add_vertices_argument(parser: Any, flag: str, purpose: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", metavar="V", help=purpose)


def add_start_arguments(parser: argparse.ArgumentParser) -> None:
    start = parser.add_mutually_exclusive_group(required=True)
    start.add_argument(
        "--values", metavar="FILE", help="y: one value a line, or name,value rows (the rest are 0)"
    )
    add_vertices_argument(start, "--at", "y is 1 at these vertices, and 0 elsewhere")


def check_outputs(options: argparse.Namespace) -> None:
    """Refuse, before any work, output that cannot be written as asked."""
    from certify import InputError

    if options.json and options.output == "-":
        raise InputError("--json and -o - both ask for standard output")
    if options.output not in (None, "-"):
        if options.output.lower().removesuffix(".gz").endswith((".json", ".npy", ".xlsx")):
            raise InputError(f"{options.output}: the table is CSV; for JSON, give --json")
        if not os.path.isdir(os.path.dirname(options.output) or "."):
            raise InputError(f"{options.output}: cannot write it: its folder does not exist")
    if getattr(options, "plot", None) is not None:
        from .._show import require_plotting

        require_plotting(options.plot)


def named(graph: "Hypergraph", texts: Iterable[str] | None) -> list[Hashable] | None:
    """The vertices that were typed, under their own names."""
    if texts is None:
        return None
    return list(dict.fromkeys(graph.names[find_vertex(graph, text)] for text in texts))


def columns_under(rows: list["Row"], columns: list[int]) -> list["Row"]:
    """These columns of the rows below a header. A row wider than the header is left to fail."""
    width = len(rows[0][1])
    return [
        (line, cells if len(cells) > width else [(cells + [""] * width)[c] for c in columns])
        for line, cells in rows[1:]
    ]


def load_start(graph: "Hypergraph", options: argparse.Namespace) -> "Vector | dict[Hashable, int]":
    from .._io import read_values

    if options.values is not None:
        return read_values(options.values, graph, missing_is_zero=True, options=options)
    return dict.fromkeys(named(graph, options.at) or (), 1)


def value_rows(estimate: "Estimate", exact: bool = False) -> list[dict[str, Any]]:
    """name, value and error for each vertex, and with --exact the value as a fraction too."""
    from .._apps import as_text
    from .._io import name_texts

    rows = []
    columns = name_texts(estimate.names), estimate.exact_x, estimate.exact_error_bars
    for name, value, bar in zip(*columns, strict=True):
        text, error = as_text(value, bar)
        row = {"name": name, "value": text, "error": error}
        rows.append(row | {"exact": None if bar else str(value)} if exact else row)
    return rows


def value_header(exact: bool = False) -> list[str]:
    return ["name", "value", "error"] + ["exact"] * exact


def printed_distance(estimate: "Diffused", rows: list[dict[str, Any]]) -> str:
    """A bound on the error, in the D-norm, of the values as these rows print them."""
    from certify import Vector

    from .._apps import distance_of, shown_bar

    return shown_bar(distance_of(estimate, Vector([row["value"] for row in rows])))


def worst_status(statuses: Iterable[str]) -> str:
    present = set(statuses)
    return next((status for status in _EXIT_CODES if status in present), "certified")


def finish(
    options: argparse.Namespace,
    status: str,
    header: Sequence[str],
    rows: list[dict[str, Any]],
    facts: dict[str, Any],
    lines: Iterable[str],
) -> int:
    """Write the table and the summary, and give the exit code. Cells are already safe text.

    Standard output gets one of them: the JSON object, or else the table unless it has a file.
    """
    from .._io import write_cells

    path = options.output or (None if options.json else "-")
    if path is not None:
        cells = (["" if row[key] is None else str(row[key]) for key in header] for row in rows)
        write_cells(path, [header, *cells])
        sys.stdout.flush()
    shown = "error" if status == "fault" else status
    if options.json:
        unproved: dict[str, Any] = {
            "lower": None,
            "upper": None,
            "gap": None,
            "support": False,
            "violations": [],
        }
        print(json.dumps({"status": shown, **unproved, **facts, "rows": rows}))
    else:
        print(f"status    {shown}", *lines, sep="\n", file=sys.stderr if path == "-" else None)
    return _EXIT_CODES[status]
