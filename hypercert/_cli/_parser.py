"""The table of commands, and the parser that is built from it."""

import argparse
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__

COMMANDS = {
    "solve": "solve a problem, and prove how good the answer is",
    "check": "check a certificate as it stands",
    "support": "answer a support query exactly, for given budgets",
    "gate": "judge another solver's floating-point output",
    "fuzz": "hunt for a small problem that a solver gets wrong",
    "response": "the pairwise response (effective resistance) of vertices",
    "resolvent": "one proximal step from given values",
    "pagerank": "personalized PageRank and its sweep cut",
    "heat": "heat flow by backward-Euler steps",
    "label": "spread a few known labels to every vertex",
    "convert": "write the input exactly as it was understood",
    "info": "show what was understood of a hypergraph",
}
_EPILOG = """\
examples:
  hypercert solve circuit.hgr --pair 1 400 -o cert.json
  hypercert check circuit.hgr --pair 1 400 cert.json
  hypercert gate problem.json --x x.csv
  hypercert COMMAND --help

exit codes:
  0 certified   1 rejected   2 bad call or input   3 loose   4 a fault of ours
"""


class UsageError(Exception):
    """A call that the parser refuses."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(
            **settings,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="hypercert",
        description="Solve hypergraph Poisson problems, and prove the answers exactly.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"hypercert {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if arguments[:1] == [name]:
            module = import_module(f".{name}", __package__)
            command.epilog = f"examples:\n{module.EXAMPLES}"
            command.set_defaults(run=module.run)
            module.add_arguments(command)
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.add_argument(
                "--limit",
                action="append",
                default=[],
                metavar="NAME=N",
                help="change a limit on the input, such as pins=1000000000",
            )
    return parser.parse_args(arguments or ["--help"])
