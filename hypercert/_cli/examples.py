"""``hypercert examples``."""

import argparse

from ._options import emit

EXAMPLES = """\
  hypercert examples demo

The manual's commands then run in that folder. No file is ever overwritten.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="where to write them; made if need be")


def run(options: argparse.Namespace) -> int:
    from .._examples import write_examples
    from .._show import printable

    outcomes = write_examples(options.folder)
    found = {
        kind: [path for path, outcome in outcomes.items() if outcome == kind]
        for kind in ("written", "present", "kept")
    }
    lines = [f"written   {len(found['written'])} of {len(outcomes)} files, in {options.folder}"]
    if found["present"]:
        lines.append(f"present   {len(found['present'])}, already the same")
    lines += [f"kept      {path}, which differs from ours" for path in found["kept"]]
    emit(options, found, map(printable, lines))
    return 0
