"""Delimited text: rows of cells in, and CSV out."""

import csv
import gzip
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from certify import MalformedError
from certify.internal import FilePath, require_within, write_atomically

from ..._read_options import DELIMITERS, for_side_file
from ..model import as_cell
from ..sources import Input, Source, opened, plain_name
from .numbers import looks_numeric

Row = tuple[int, list[str]]  # The line's number, and its cells.

_FILLED_LINE = re.compile(r"[^\n]+")
_COMMENT = re.compile(r"^[ \t]*+(?:[#%](?:[ \t#%][^\n]*)?|```\w*)$", re.MULTILINE)
_ANY_COMMENT = re.compile(r"^[ \t]*[#%][^\n]*", re.MULTILINE)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"\n]*"')
_PADDING = re.compile(r"(?:(?<![ \t])[ \t]++)?([,;])[ \t]*+")
_NUMBERS_ONLY = re.compile(r"[-+.,;\d\seE]*")
_SAMPLED_LINES = 2000


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not empty, with its number, without holding them all."""
    number, end = 1, 0
    for match in _FILLED_LINE.finditer(text):
        number, end = number + match.start() - end, match.end()
        yield number, match[0]


def blank_lines(text: str, count: int) -> str:
    """The text with its first lines emptied, so that the others keep their numbers."""
    end = 0
    for _ in range(count):
        if not (end := text.find("\n", end) + 1):
            return ""
    return "\n" * count + text[end:] if count else text


def table_text(source: Source) -> tuple[str, str | None]:
    """The text less comments and skipped lines, and its delimiter if that is stated."""
    options, text = source.options, source.text
    delimiter = options.delimiter and DELIMITERS.get(options.delimiter, options.delimiter)
    if match := _SEPARATOR_LINE.match(text):  # Excel's convention.
        text, delimiter = blank_lines(text, 1), delimiter or match[1]
    text = blank_lines(text, options.skip_rows or 0)
    if options.comments != "no" and any(mark in text for mark in "#%`"):
        text = (_ANY_COMMENT if options.comments == "yes" else _COMMENT).sub("", text)
    return text, delimiter


def _likeliest(lines: list[str]) -> str | None:
    bare = [_PADDING.sub(r"\1", _QUOTED.sub("q", line)).strip() for line in lines]
    rest = bare[1:]
    if any(" " in line for line in rest) and all(map(_NUMBERS_ONLY.fullmatch, rest)):
        bare = rest  # The commas of a title say nothing about the numbers below it.
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    # Commas come last, as they also stand in names and in decimals.
    return next((m for m, c in counts.items() if c and 2 * c > max(counts.values())), None)


def find_delimiter(text: str) -> str:
    """Tab, semicolon or comma if the text has one outside quotes, and otherwise the space."""
    if not any(mark in text for mark in "\t;,"):
        return " "
    lines = (line for _, line in filled_lines(text))
    while sample := list(islice(lines, _SAMPLED_LINES)):
        if delimiter := _likeliest(sample):
            return delimiter
    return " "


def _quoted_rows(text: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        text = text.replace("\t", " ")
    else:  # The csv module, when strict, allows no space after a closing quote.
        padding = " \t".replace(delimiter, "")
        padded = rf'("(?:[^"]++|"")*+"?)(?:[{padding}]++(?={re.escape(delimiter)}|$))?'
        if re.search(f'"[{padding}]', text):
            text = re.sub(padded, r"\1", text, flags=re.MULTILINE)
    lines = (line + "\n" for line in text.split("\n"))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise MalformedError(f"line {number}: a quote is out of place: {error}") from None


def split_rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold something. Cells are trimmed, and empty ones at the end are dropped."""
    rows: Iterable[Row]
    if '"' in text:
        rows = _quoted_rows(text, delimiter)
    else:
        mark = None if delimiter == " " else delimiter
        rows = ((number, line.split(mark)) for number, line in filled_lines(text))
    total = 0
    for number, raw in rows:
        cells = list(map(str.strip, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            if (total + len(cells)) >> 16 != total >> 16:
                require_within("pins", total // 4, f"line {number}")  # A table has few columns.
            total += len(cells)
            yield number, cells


def note_totals(source: Source, rows: list[Row], column: int) -> None:
    """A spreadsheet's last row may be its totals."""
    if rows and rows[-1][1][column].lower() in ("total", "totals", "sum", "grand total"):
        source.note(f"line {rows[-1][0]} looks like a row of totals, and was read as data")


def source_rows(source: Source) -> tuple[list[Row], str]:
    """The rows of a table, and its delimiter."""
    text, delimiter = table_text(source)
    delimiter = delimiter or find_delimiter(text)
    return list(split_rows(text, delimiter)), delimiter


def read_rows(path: Input, options: object = None) -> list[Row]:
    """The line number and cells of each row. ``options`` is the parsed command line."""
    with opened(path, for_side_file(options)) as source:
        return source_rows(source)[0]


def write_file(path: FilePath, data: bytes) -> None:
    """Write a file whole or not at all, packed if it is called .gz; ``-`` is standard output."""
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    packed = str(path).lower().endswith(".gz")
    write_atomically(path, gzip.compress(data, 6, mtime=0) if packed else data)


def write_cells(path: FilePath, rows: Iterable[Sequence[str]]) -> None:
    """Write cells as they are. Any that holds a possible delimiter is quoted."""
    delimiter = "\t" if plain_name(path).endswith(".tsv") else ","
    special = re.compile(r'[,;"\s]').search

    def quoted(cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if special(cell) else cell

    text = "".join(delimiter.join(map(quoted, row)) + "\n" for row in rows)
    write_file(path, text.encode(errors="backslashreplace"))


def write_table(path: FilePath, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write CSV in which no cell is a formula. None is an empty cell."""
    cells = (["" if cell is None else as_cell(str(cell)) for cell in row] for row in rows)
    write_cells(path, [header, *cells])


def number_rows(source: Source) -> tuple[list[str], list[Row], str]:
    """The header of a table of numbers, the rows below it less any index, and its delimiter."""
    rows, delimiter = source_rows(source)
    header = []
    if rows and not (rows[0][1][0] and looks_numeric(rows[0][1][0])):
        header = rows.pop(0)[1]
        if not header[0]:
            header, rows = header[1:], [(line, cells[1:]) for line, cells in rows]
    return header, rows, delimiter
