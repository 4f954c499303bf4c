"""Run a command, and turn whatever goes wrong into a message and an exit code."""

import argparse
import json
import os
import sys
import traceback
import warnings
from contextlib import suppress

from .._read_options import GuessWarning
from ._parser import UsageError, parse
from ._streams import OutputError, flush_output, guarded_streams


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    from .._show import aside

    with aside():
        print(f"warning: {message}", file=sys.stderr)


def _run(options: argparse.Namespace) -> int:
    from certify import limits
    from certify.internal import parse_limits

    from .._show import terminal_progress
    from ._files import require_usable_files

    require_usable_files(options)
    with limits(**parse_limits(options.limit)), warnings.catch_warnings(), terminal_progress():
        warnings.showwarning = _show_warning
        warnings.simplefilter("ignore", GuessWarning)
        return options.run(options)


def _explain(error: BaseException) -> tuple[int, str]:
    from certify import InputError

    if isinstance(error, InputError | UsageError | OutputError):
        return 2, str(error)
    if isinstance(error, ModuleNotFoundError):
        from .._show import what_to_install

        return 2, what_to_install(error.name)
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
    with guarded_streams():
        try:
            try:
                flush_output()  # A closed one shows now.
                return _run(parse(arguments))
            finally:
                flush_output()
        except (Exception, KeyboardInterrupt) as error:
            return _fail(error, as_json="--json" in arguments)


def _fail(error: BaseException, as_json: bool) -> int:
    if isinstance(error, BrokenPipeError) or (isinstance(error, OutputError) and error.reader_left):
        return 141
    code, message = _explain(error)
    print(f"error: {message}", file=sys.stderr)
    if as_json:
        from certify.internal import failure

        with suppress(OutputError):
            print(json.dumps(failure(message)), flush=True)
    return code
