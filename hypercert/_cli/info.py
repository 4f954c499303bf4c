"""``hypercert info``: what was understood of a file."""

import argparse

from ._inputs import add_input_arguments, complete_problem, load_reading, problem_flags
from ._options import emit

EXAMPLES = """\
  hypercert info circuit.hgr
  hypercert info edges.txt --weight-column last --json
  hypercert info circuit.hgr --demand demand.csv
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from .._io import fact_lines, reading_facts

    reading = load_reading(options)
    if set(problem_flags(options)) - {"--system", "--snap"}:
        reading = reading.with_problem(complete_problem(reading, options, demand_optional=True))
    found = reading_facts(reading)
    emit(options, found, fact_lines(found))
    return 0
