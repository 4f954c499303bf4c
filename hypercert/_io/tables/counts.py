"""Formats that begin with a line of counts, such as hMETIS and MatrixMarket."""

import re
from dataclasses import dataclass

from certify import MalformedError
from certify.internal import brief

from ..sources import Source
from .delimited import blank_lines, filled_lines
from .grid import Grid
from .splitting import split_grid

_COMMENT = re.compile(r"(?:^|(?<=\s))\"?[%#][^\n]*", re.MULTILINE)
_COUNTS = re.compile(r"[0-9]++(?:[\s,;]++[0-9]++)++[\s,;]*+")
_MOST_TITLES = 5


class ShortFileError(MalformedError):
    """What is there is valid, and there is less of it than the header says."""


@dataclass
class Header:
    """The line of counts, and the cells below it."""

    counts: list[int]
    line: int
    delimiter: str
    text: str

    def body(self) -> Grid:
        return split_grid(blank_lines(self.text, self.line), self.delimiter).filled()


def find_header(source: Source, form: str, widths: range) -> Header:
    """The first line of integers. Only a title may come before it."""
    text = blank_lines(source.text, source.options.skip_rows or 0)
    if (last := max(text.rfind("%"), text.rfind("#"))) >= 0:  # Mostly that is near the top.
        end = text.find("\n", last) + 1 or len(text)
        text = _COMMENT.sub("", text[:end]) + text[end:]
    titles = 0
    for number, line in filled_lines(text):
        bare = line[:1000].replace('"', "").strip()
        if not bare.strip(" \t,;"):
            continue
        if _COUNTS.fullmatch(bare):
            counts = [int(cell) for cell in re.findall("[0-9]+", bare)]
            if len(counts) in widths:
                return Header(counts, number, next((m for m in ";," if m in bare), " "), text)
        elif bare[0].isalpha() and source.options.skip_rows is None and titles < _MOST_TITLES:
            source.note(f"line {number} was skipped as a title: {brief(bare)}")
            titles += 1
            continue
        raise MalformedError(
            f"line {number}: expected the header `{form}`, not {brief(bare)}; "
            "--format names another format"
        )
    raise MalformedError(f"the header `{form}` is missing")
