"""The flags that settle how a file is read."""

import argparse

from .._read_options import CHOICES, OPTION_NAMES, ReadOptions, flag

_CHOICE_HELP = {
    "weight_column": "where an edge list has its weights",
    "header": "whether the first row holds headings",
    "both_ways": "how often an edge counts that is listed as both u v and v u",
    "comments": "whether a line such as #abc is a comment",
    "decimal": "the decimal mark, where 1,234 leaves it in doubt",
}
_SWITCH_HELP = {
    "transpose": "the edges are the columns, not the rows",
    "as_graph": "read a square matrix as a graph",
    "directed": "the first pin of each edge is its tail, and the others its head",
    "undirected": "drop the direction of directed data",
}


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    reading = parser.add_argument_group("reading files")
    reading.add_argument(
        "--format",
        choices=CHOICES["format"],
        metavar="F",
        help="the format of INPUT (default: by its name and content): %(choices)s",
    )
    reading.add_argument(
        "--columns",
        metavar="ROLE=COLUMN,...",
        help="by heading, or by number from 1: edge=paper,vertex=author,weight=n or "
        "source=from,target=to,resistance=ohms or "
        "members=authors; for values and labels, name=bus,value=load",
    )
    reading.add_argument(
        "--missing", nargs="*", metavar="TEXT", help="the cells that stand for no pin or no label"
    )
    reading.add_argument("--sheet", metavar="S", help="a workbook's sheet, or a .mat's variable")
    reading.add_argument("--side-sheet", metavar="S", help="the same, for files other than INPUT")
    for name, text in _CHOICE_HELP.items():
        reading.add_argument(flag(name), choices=CHOICES[name], help=text)
    reading.add_argument("--delimiter", metavar="D", help="comma, semicolon, tab, space or pipe")
    reading.add_argument("--skip-rows", type=int, metavar="N", help="lines of title and header")
    reading.add_argument("--footer", type=int, metavar="N", help="rows at the end that are no data")
    reading.add_argument("--encoding", metavar="E", help="of files not in Unicode, such as cp1251")
    for name, text in _SWITCH_HELP.items():
        reading.add_argument(flag(name), action="store_true", help=text)


def reading_options(options: argparse.Namespace) -> ReadOptions:
    from .._io import read_options

    return read_options({name: getattr(options, name) for name in OPTION_NAMES})
