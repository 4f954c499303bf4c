"""``python -m certify PROBLEM CERT``: the checker with nothing else loaded."""

import argparse
import json
import signal
import sys
from contextlib import suppress

from .files import load_certificate, load_problem
from .model import InputError, limits, parse_limits
from .output import EXIT_CODES, describe, failure, summary
from .proof import check


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m certify",
        description="Check a certificate against a problem file, in exact arithmetic.",
        epilog="exit: 0 certified, 1 rejected, 2 bad input, 3 loose, 4 a fault of ours",
        allow_abbrev=False,
    )
    parser.add_argument("problem")
    parser.add_argument("certificate")
    parser.add_argument("--rtol", help="relative tolerance (default 1e-9; 0 with --atol alone)")
    parser.add_argument("--atol", help="absolute tolerance (default 0)")
    parser.add_argument("--xtol", help="each x_v must also be proved this close to the minimizers")
    parser.add_argument("--limit", action="append", default=[], metavar="NAME=N")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    options = parser.parse_args(arguments)
    try:
        with limits(**parse_limits(options.limit)):
            problem = load_problem(options.problem)
            certificate = load_certificate(options.certificate)
            verdict = check(problem, certificate, options.rtol, options.atol, xtol=options.xtol)
        text = json.dumps(summary(verdict)) if options.json else "\n".join(describe(verdict))
        _print(text.encode("ascii", "backslashreplace").decode())
        return EXIT_CODES[verdict.status]
    except (InputError, MemoryError) as error:
        code, message = 2, str(error) or "out of memory"
    except KeyboardInterrupt:
        code, message = 130, "interrupted"
    except Exception as error:  # Python's own exit code, 1, would read as "rejected".
        code, message = 4, f"a fault in certify: {error!r}"
    with suppress(OSError):
        print(f"error: {message}", file=sys.stderr, flush=True)
    if options.json:
        with suppress(InputError):
            _print(json.dumps(failure(message)))
    return code


def _print(text: str) -> None:
    try:
        print(text, flush=True)
    except OSError as error:
        sys.stdout = None  # Or Python tries again as it ends, and changes the exit code.
        raise InputError(f"standard output: cannot write it: {error.strerror}") from None


if __name__ == "__main__":
    if hasattr(signal, "SIGPIPE"):  # A closed pipe would end in exit code 1, "rejected".
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.exit(main())
