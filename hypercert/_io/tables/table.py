"""A table: rows of cells under a header, whatever file or object it came from."""

import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, takewhile

import numpy as np

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Note, counted, first_few
from ..sources import Source
from .cells import EMPTY, encoded
from .grid import Grid
from .headings import HEADER_WITHIN, is_sentence, role, stem

KEEPS_IT = "; --skip-rows 0 keeps it"


@dataclass
class Table:
    """Until its headings have been looked for, ``header`` is None and they are in ``body``."""

    body: Grid
    header: list[str] | None = None  # empty if there is none
    quoted: bool = False  # Every text is in quotes, as R writes.
    vertices: Sequence[Hashable] = ()  # in order, where the file lists them apart from the edges
    row_names: bool = False  # The first cell of each row is in quotes, unlike the numbers after it.
    two_mode: bool = False  # Its two columns number two kinds of vertices.
    has_markers: bool = False  # Some empty cells said so outright, as NA does.
    comments: Sequence[str] = ()  # those above the rows, which may say what the columns are

    @property
    def headings(self) -> list[str]:
        return self.header or []

    @property
    def width(self) -> int:
        return max(self.body.width, len(self.headings))

    @property
    def sample(self) -> "Table":
        return replace(self, body=self.body.sample)

    @property
    def is_headed(self) -> bool:
        """Whether every cell has a heading above it."""
        return 0 < self.body.width <= len(self.headings)

    @property
    def is_spaced(self) -> bool:
        """Whether the words of a title would look like cells."""
        return self.body.delimiter == " " and not self.quoted

    @property
    def has_sentence(self) -> bool:
        """Whether what was taken for the header is a title, split at its spaces."""
        too_long = len(self.headings) > self.body.width > 0
        return self.is_spaced and (too_long or is_sentence(self.headings))

    @cached_property
    def roles(self) -> list[str | None]:
        """By column. R calls an index that it has read back ``X``, or ``...1``."""
        roles = list(map(role, self.headings))
        if (
            self.headings[:1] in (["X"], ["...1"])
            and roles[1:]
            and self.column(0).counts_from(0, 1)
        ):
            roles[0] = "index"
        return roles + [None] * (self.width - len(roles))

    def heading(self, c: int) -> str:
        return self.headings[c] if c < len(self.headings) else ""

    def column(self, c: int) -> Grid:
        return self.body.columns(c)

    def having(self, *roles: str | None) -> list[int]:
        return [c for c, found in enumerate(self.roles) if found in roles]

    def index_columns(self) -> list[int]:
        """The leading columns that a data frame adds, such as its row numbers."""
        return list(takewhile(lambda c: self.roles[c] == "index", range(self.width - 1)))

    def title(self, c: int) -> str:
        """The column as a message names it."""
        return brief(self.heading(c)) if self.heading(c) else f"column {c + 1}"

    def under(self, count: int) -> "Table":
        """The table below its first rows, of which the last is the header."""
        header, body = self.body.row(count - 1) if count else [], self.body.rows(count)
        lone = body.row(0)[0] if len(body) > 1 and body.sizes[0] == 1 < len(header) else None
        if lone and {role(header[0]), role(lone)} == {"edge", "vertex"}:
            header, body = [lone, *header[1:]], body.rows(1)  # pandas' name for its index
        elif header and self._has_row_names(header, body):
            header = ["", *header]
        return replace(self, body=body, header=header)

    def _has_row_names(self, header: list[str], body: Grid) -> bool:
        """R's write.table gives its row names no heading, so its header is one cell short."""
        if len(header) != body.width - 1 or not header[0] or not body.is_rectangular:
            return False
        first = body.columns(0)
        if self.quoted:
            return not first.repeats and (
                len(header) > 1 or header[0] == "x" or bool(role(header[0]))
            )
        known = all(role(cell) or stem(cell) for cell in header)
        if not (known and len(header) > 1 and first.counts_from(0, 1)):
            return False
        # Under `from to`, the rows 1 2 5 and 2 3 4 may as well end in weights.
        by_r = len(header) > 2 and first.counts_from(1)
        return by_r or bool((first.cells == body.columns(1).cells).any())

    def header_row(self, names: Collection[str]) -> int | None:
        """The count of rows down to the first that has all these headings."""
        wanted = {name.casefold() for name in names if not name.isdecimal()}
        for r in range(min(HEADER_WITHIN, len(self.body)) if wanted else 0):
            if wanted <= {cell.casefold() for cell in self.body.row(r)}:
                return r + 1
        return None

    def find(self, text: str) -> int:
        """The column that the user calls so: by its heading, or by its number from 1."""
        for spelling in (str, str.casefold):
            matches = [
                c for c, cell in enumerate(self.headings) if spelling(cell) == spelling(text)
            ]
            if len(matches) > 1:
                raise MalformedError(
                    f"two columns are called {brief(text)}; give the number of one"
                )
            if matches:
                return matches[0]
        if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= self.width:
            return int(text) - 1
        known = f"{brief(self.headings)}, or " if self.headings else ""
        raise MalformedError(
            f"no column is called {brief(text)}; they are {known}1 to {self.width}"
        )

    def find_all(self, stated: Sequence[tuple[str, str]], note: Note) -> list[tuple[str, int]]:
        """The column for each role in --columns."""
        texts = [text for _, text in stated]
        found = [self.find(text) for text in texts]
        if all(
            text.isdecimal() and len(text) < 10 and 1 <= int(text) <= self.width for text in texts
        ):
            by_number = [int(text) - 1 for text in texts]
            if not set(texts) <= set(self.headings):
                found = by_number
            elif found != by_number:
                note("the numbers in --columns were taken as headings, not as counts from 1")
        if len(set(found)) < len(found):
            raise MalformedError("--columns gives one column two roles")
        return [(name, c) for (name, _), c in zip(stated, found, strict=True)]

    def spelled(self, c: int) -> str:
        """The column as --columns takes it."""
        heading = self.heading(c)
        plain = re.fullmatch(r"\w[\w .:-]{0,40}", heading) and self.headings.count(heading) == 1
        return heading if plain else str(c + 1)

    def note_ignored(self, used: Collection[int], note: Note) -> None:
        unused = [c for c in range(self.width) if c not in used and self.roles[c] != "index"]
        if unused := [c for c in unused[:50] if (self.column(c).cells != EMPTY).any()]:
            shown = first_few((self.title(c).removeprefix("column ") for c in unused), 6)
            note(f"ignored {counted(len(unused), 'column')}: {shown}")

    def require_fit(self) -> None:
        """Refuse a row that is wider than the header: its cells may be in the wrong columns."""
        for r in np.flatnonzero(self.body.sizes > len(self.headings)) if self.header else ():
            raise MalformedError(
                f"{self.body.place(r)}: {self.body.sizes[r]} cells, under "
                f"{counted(len(self.headings), 'heading')}; to pass over a title, give --skip-rows"
            )


def table_of(columns: Sequence[tuple[object, Sequence[object]]], first: int = 0) -> Table:
    """The table of headed columns of Python values, with its rows numbered from ``first``."""
    height = len(columns[0][1]) if columns else 0
    require_within("pins", height * len(columns) // 4, "its cells")
    cells, words = encoded(list(chain.from_iterable(values for _, values in columns)), typed=True)
    cells = cells.reshape(len(columns), height).T.ravel()
    body = Grid(cells, np.arange(height + 1) * len(columns), np.arange(height) + first, words)
    return Table(body, [str(heading) for heading, _ in columns])


def note_skipped(source: Source, grid: Grid, count: int, hint: str = "") -> None:
    for r in range(count):
        shown = brief(" ".join(grid.row(r)).strip())
        source.note(f"{grid.place(r)} was skipped as a heading: {shown}{hint}")
