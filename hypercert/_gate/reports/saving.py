"""Writing the reports, and never over a file that was judged."""

import os
from collections.abc import Iterable

from certify import InputError
from certify.internal import FilePath, write_atomically

from ..._show import printable
from .case import CaseReport
from .junit import junit_xml
from .page import html_page


def require_outputs(outputs: Iterable[str | None], inputs: Iterable[FilePath | None]) -> None:
    """Refuse, before the work, an output that has no folder or would replace a file we need."""
    taken = {os.path.realpath(path) for path in inputs if path}
    for path in outputs:
        if path is None:
            continue
        real = os.path.realpath(path)
        if path == "-" or os.path.isdir(real) or not os.path.isdir(os.path.dirname(real)):
            raise InputError(f"{printable(path)}: expected a file in a folder that exists")
        if real in taken and (os.path.isfile(real) or not os.path.exists(real)):
            raise InputError(f"{printable(path)} is also an input or another output")
        taken.add(real)


def write_reports(
    title: str, cases: dict[str, CaseReport], page: str | None, junit: str | None
) -> None:
    """Write those that have a path."""
    if page:
        write_atomically(page, html_page(title, cases))
    if junit:
        write_atomically(junit, junit_xml(title, cases))
