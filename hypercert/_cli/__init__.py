"""The ``hypercert`` command.

Each command is a module here with ``EXAMPLES``, ``add_arguments(parser)`` and ``run(options)``,
which returns the exit code. It imports anything heavy inside ``run``, so that help comes at once.
"""

import argparse
import json
import os
import sys
import traceback
import warnings
from importlib import import_module
from typing import Any, NoReturn

from .. import __version__

_COMMANDS = {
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


class _UsageError(Exception):
    """A call that the parser refuses."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(**settings, formatter_class=formatter, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise _UsageError(f"{message} (see {self.prog} --help)")


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="hypercert",
        description="Solve hypergraph Poisson problems, and prove the answers exactly.",
        epilog=_EPILOG,
    )
    parser.add_argument("--version", action="version", version=f"hypercert {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        if arguments[:1] == [name]:
            module = import_module(f".{name}", __name__)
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


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _run(options: argparse.Namespace) -> int:
    from certify import limits
    from certify.internal import parse_limits

    with limits(**parse_limits(options.limit)), warnings.catch_warnings():
        warnings.showwarning = _show_warning
        code = options.run(options)
    sys.stdout.flush()
    return code


def _explain(error: BaseException) -> tuple[int, str]:
    from certify import InputError

    if isinstance(error, InputError | _UsageError):
        return 2, str(error)
    if isinstance(error, MemoryError):
        return 2, "out of memory: the input is too large for this machine"
    if isinstance(error, KeyboardInterrupt):
        return 130, "interrupted"
    if os.environ.get("HYPERCERT_DEBUG"):
        traceback.print_exception(error)
    return 4, f"a fault in hypercert: {error!r}; set HYPERCERT_DEBUG=1 for the traceback"


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    if arguments is None:
        arguments = sys.argv[1:]
        # We use no BLAS, and its threads cost start-up time and address space on every core.
        if arguments[:1] != ["fuzz"]:  # The solver under test may want them.
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if hasattr(sys.stdout, "reconfigure"):  # A name must not crash a narrow terminal encoding.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        return _run(_parse(arguments))
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (Exception, KeyboardInterrupt) as error:
        code, message = _explain(error)
    print(f"error: {message}", file=sys.stderr)
    if "--json" in arguments:
        from certify.internal import failure

        print(json.dumps(failure(message)))
    return code
