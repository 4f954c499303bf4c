"""``hypercert label``: spread a few known labels, and say which predictions are proved."""

import argparse
import sys
from collections import Counter
from typing import TYPE_CHECKING, Any

from . import _applications as shared
from ._batch_options import add_batch_arguments

if TYPE_CHECKING:
    from .._apps import Labelling

EXAMPLES = """\
  hypercert label contacts.txt --labels known.csv -o predicted.csv
  hypercert label animals.csv --table --name-column animal --label-column class

A prediction is proved when the error bars separate its class from all others.
That proves what the model predicts, not that the model is right.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    known = parser.add_mutually_exclusive_group(required=True)
    known.add_argument("--labels", metavar="FILE", help="name,label rows for some vertices")
    known.add_argument(
        "--label-column", metavar="C", help="the column of a --table that has some labels"
    )
    parser.add_argument(
        "--lambda", dest="lam", metavar="L", help="more keeps labels nearer home (default 0.01)"
    )
    table = parser.add_argument_group("a table as INPUT (name a column, or count from 1)")
    table.add_argument(
        "--table",
        action="store_true",
        help="rows are vertices, and equal cells of a column an edge",
    )
    table.add_argument("--name-column", metavar="C", help="default: number the rows from 1")
    table.add_argument(
        "--ignore-columns", nargs="+", action="extend", metavar="C", help="these make no edges"
    )
    table.add_argument("--no-header", action="store_true", help="the first row is data")
    table.add_argument(
        "--missing", nargs="*", metavar="TEXT", help="cells to treat as empty (default: ?)"
    )
    shared.add_common_arguments(parser)
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from certify.internal import brief

    from .._apps import DEFAULT_LAMBDA, label, shown_bar
    from ._label_inputs import load_labelled

    shared.check_outputs(options)
    graph, known = load_labelled(options)
    found = label(
        graph,
        known,
        DEFAULT_LAMBDA if options.lam is None else options.lam,
        rtol=options.rtol,
        atol=options.atol,
        exact=options.exact,
        jobs=options.jobs,
        scheduler=options.scheduler,
        resume=options.resume,
    )
    for name, message in found.failures.items():
        print(f"error: class {brief(name)}: {message}", file=sys.stderr)
    tally = Counter(found.marks)
    counts = {mark: tally[mark] for mark in ("given", "proved", "unproved", "unreached")}
    gaps = [scores.gap for scores in found.scores.values()]
    facts = {"gap": shown_bar(max(gaps)) if gaps else None, **counts, "failures": found.failures}
    lines = ["labels    " + ", ".join(f"{count} {mark}" for mark, count in counts.items())]
    header = ["name", "label", "mark", "score", "error"]
    return shared.finish(options, found.status, header, _rows(found), facts, lines)


def _rows(found: "Labelling") -> list[dict[str, Any]]:
    from .._apps import as_text
    from .._io import as_cell, name_texts

    rows = []
    for v, (name, kind) in enumerate(zip(name_texts(found.names), found.labels, strict=True)):
        row: dict[str, Any] = {"name": name, "label": None if kind is None else as_cell(str(kind))}
        row |= {"mark": found.marks[v], "score": None, "error": None}
        if (scores := found.scores.get(kind)) is not None:
            row["score"], row["error"] = as_text(scores.exact_x[v], scores.exact_error_bars[v])
        rows.append(row)
    return rows
