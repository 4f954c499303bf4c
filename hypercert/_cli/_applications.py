"""The options that the application commands share."""

import argparse

from ._inputs import add_input_arguments, add_model_arguments
from ._options import add_proof_argument, add_tolerance_arguments


def add_common_arguments(
    parser: argparse.ArgumentParser,
    default_rtol: str | None = "1e-18",
    *,
    ground: bool = False,
    exact: bool = True,
    cost: bool = False,
    plot: str,
    names: bool = True,
    top: bool = True,
) -> None:
    add_input_arguments(parser, demand=False)
    if ground:
        add_vertices_argument(parser, "--ground", "hold these vertices at potential 0")
    add_model_arguments(parser, cost=cost)
    if default_rtol:
        add_tolerance_arguments(parser, default_rtol)
    if default_rtol and exact:
        parser.add_argument("--exact", action="store_true", help="exact values, for small input")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the CSV here (default: standard output)"
    )
    add_proof_argument(parser)
    parser.add_argument("--plot", metavar="FILE", help=f"draw {plot} (.png, .svg or .pdf)")
    if top:
        parser.add_argument("--top", type=int, metavar="K", help="only the K highest rows, sorted")
    if names:
        parser.add_argument(
            "--names",
            metavar="FILE",
            help="names for numbered vertices: one a line, or number,name",
        )
    parser.set_defaults(exact=False, top=None, names=None)


def add_vertices_argument(parser: argparse._ActionsContainer, flag: str, purpose: str) -> None:
    parser.add_argument(flag, nargs="+", action="extend", metavar="V", help=purpose)


def add_epsilon_argument(parser: argparse._ActionsContainer) -> None:
    text = "the penalty for leaving the set: less reaches further, inf stays inside (default 1)"
    parser.add_argument("--epsilon", metavar="E", help=text)


def add_improve_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("improving the sweep's set")
    group.add_argument("--improve", action="store_true", help="as `hypercert improve` does")
    add_epsilon_argument(group)


def add_start_arguments(parser: argparse.ArgumentParser) -> None:
    start = parser.add_mutually_exclusive_group(required=True)
    start.add_argument(
        "--values", metavar="FILE", help="y: one value a line, or name,value rows (the rest are 0)"
    )
    add_vertices_argument(start, "--at", "y is 1 at these vertices, and 0 elsewhere")


def add_table_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    table = parser.add_argument_group("a table as the hypergraph (name a column, or count from 1)")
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
    return table
