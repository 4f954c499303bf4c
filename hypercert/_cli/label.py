"""``hypercert label``: spread a few known labels, and say which predictions are proved."""

import argparse

from . import _applications as shared
from ._batch_options import add_batch_arguments

EXAMPLES = """\
  hypercert label contacts.txt --labels known.csv --validate -o predicted.csv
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
        "--validate",
        action="store_true",
        help="try each model and readout on the given labels, and use the best (recommended)",
    )
    parser.add_argument(
        "--model",
        choices=("range", "clique"),
        help="the hypergraph's own Laplacian (the default), or that of its clique expansion",
    )
    parser.add_argument(
        "--readout",
        choices=("vertices", "edges"),
        help="compare each vertex's own scores (the default), or those of its edges",
    )
    parser.add_argument(
        "--lambda", dest="lam", metavar="L", help="more keeps labels nearer home (default 0.01)"
    )
    shared.add_table_arguments(parser)
    shared.add_common_arguments(parser, plot="the classes", top=False)
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from .._apps import DEFAULT_LAMBDA, label
    from .._io import read_labels
    from ._application_call import Call, check_outputs, load_table

    check_outputs(options)
    reading, known = load_table(options)
    call = Call(options, lambda _: reading)
    if options.labels is not None:
        known = read_labels(options.labels, call.graph, options)
    lam = DEFAULT_LAMBDA if options.lam is None else options.lam
    return call.answer(
        label, known, lam, model=options.model, readout=options.readout, validate=options.validate
    )
