"""Run a command, and turn whatever goes wrong into a message and an exit code."""

import argparse
import json
import os
import sys
import traceback
import warnings

from ._parser import UsageError, parse


def _show_warning(message: Warning | str, *_where: object, **_more: object) -> None:
    from .._show import aside

    with aside():
        print(f"warning: {message}", file=sys.stderr)


def _run(options: argparse.Namespace) -> int:
    from certify import limits
    from certify.internal import parse_limits

    from .._show import terminal_progress

    with limits(**parse_limits(options.limit)), warnings.catch_warnings(), terminal_progress():
        warnings.showwarning = _show_warning
        code = options.run(options)
    sys.stdout.flush()
    return code


def _explain(error: BaseException) -> tuple[int, str]:
    from certify import InputError

    if isinstance(error, InputError | UsageError):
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
        return _run(parse(arguments))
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
