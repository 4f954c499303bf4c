"""A sheet of an .xlsx workbook as a table, with the cells that it would have as CSV."""

import io
import re
import warnings
from collections.abc import Iterator
from importlib import import_module
from itertools import islice

from certify import MalformedError
from certify.internal import brief, require_within

from ..model import Foreign
from ..sources import Source, blaming_the_file
from ..tables import Row, Table, grid_of
from .optional import chosen_part
from .text import without_margin

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return str(int(value))
    return "" if value is None else str(value).strip()


def _rows(sheet: Foreign) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    total = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        total += len(values) + 1
        require_within("pins", total, f"row {number}")
        cells = list(map(_text, values))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells


def _is_prose(sheet: Foreign) -> bool:
    """Whether a sheet is a few lines of text, such as a Read me."""
    rows = [cells for _, cells in islice(_rows(sheet), 20)]
    lone = len(rows) < 20 and all(len(cells) == 1 for cells in rows)
    return lone and any(re.search(r"[^\W\d]+ [^\W\d]+ [^\W\d]", cells[0]) for cells in rows)


def _has_formulas(data: bytes) -> bool:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
    if any(b"<!ENTITY" in part for part in parts):
        raise MalformedError("its XML defines entities, which no workbook needs")
    return any(map(_FORMULA.search, parts))


def _require_results(formulas: Foreign, results: Foreign) -> None:
    """A program that writes formulas need not work them out. Their cells would pass for empty."""
    formulas.reset_dimensions()
    for written, found in zip(formulas.iter_rows(), results.iter_rows(), strict=False):
        for formula, result in zip(written, found, strict=False):
            if formula.data_type == "f" and result.value is None and result.data_type == "n":
                raise MalformedError(
                    f"the formula in {formula.coordinate} has no saved result; "
                    "open the workbook in a spreadsheet program, and save it"
                )


def workbook_table(source: Source) -> Table:
    openpyxl = import_module("openpyxl")  # It takes a tenth of a second to load.

    def book(data_only: bool) -> Foreign:
        return openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=data_only)

    with blaming_the_file("not a valid workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions.
        has_formulas = _has_formulas(source.data)
        shown = source.options.sheet or source.options.side_sheet
        sheets = [s for s in book(True).worksheets if shown or s.sheet_state == "visible"]
        filled = {s.title: s for s in sheets if any(_rows(s))}
        tables = {title: s for title, s in filled.items() if shown or not _is_prose(s)} or filled
        for title in (title for title in filled if title not in tables):
            source.note(f"passed over the sheet {brief(title)}, which holds only remarks")
        sheet = chosen_part(source, tables, "sheet")
        rows = list(_rows(sheet))
        if has_formulas:
            _require_results(book(False)[sheet.title], sheet)
    skipped, comments = source.options.skip_rows or 0, source.options.comments
    marks = {"yes": ("#", "%"), "no": (), None: ("# ", "% ")}[comments]
    rows = [row for row in rows if row[0] > skipped and not row[1][0].startswith(marks)]
    return Table(without_margin(grid_of(rows, ",")))
