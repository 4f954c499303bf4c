"""``hypercert verify``: check a proof that ``--proof`` wrote."""

import argparse

from ._applications import add_table_arguments
from ._inputs import record
from ._reading_options import add_reading_arguments, reading_options

EXAMPLES = """\
  hypercert verify ranks.zip
  hypercert verify ranks.zip --input recipes.txt -o ranks.csv

It needs no solver. Read the question that it prints: that is what was proved.
With --input, give the options with which that file was read.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="PROOF", help="the zip that --proof wrote")
    parser.add_argument(
        "--input", metavar="DATA", help="also prove that this file holds the proof's hypergraph"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the table here (default: standard output)"
    )
    parser.add_argument("--save-x", metavar="FILE", help="write the potentials, if it has any")
    parser.add_argument("--system", action="store_true", help="DATA is the matrix of Ax = b")
    parser.add_argument("--snap", action="store_true", help="as solve --system --snap read it")
    add_table_arguments(parser).add_argument("--label-column", metavar="C", help="makes no edges")
    add_reading_arguments(parser)
    parser.set_defaults(plot=None)


def run(options: argparse.Namespace) -> int:
    from certify import InputError

    from .._io import Reading, read_network
    from .._read_options import OPTION_NAMES, flag
    from .._show import working
    from .._verify import verified
    from ._application_call import check_outputs, finish, load_table, save_potentials

    check_outputs(options)
    for name in () if options.input else (*OPTION_NAMES, "system", "snap", "table"):
        if getattr(options, name) is not None and getattr(options, name) is not False:
            raise InputError(f"{flag(name)} says how to read --input DATA, which is not given")

    def read(as_network: bool) -> Reading:
        if as_network and not options.table:
            return record(options, read_network(options.input, reading_options(options)))
        return load_table(options)[0]

    with working("verify"):
        found = verified(options.file, read if options.input else None)
    if found.holds:
        save_potentials(options.save_x, found.answer)
        if not found._report.columns:  # The table of a solve is its x.
            save_potentials(options.output, found.answer)
    return finish(options, found._report, together=options.output is None)
