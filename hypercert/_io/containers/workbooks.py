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
_TO_RECALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_MOST_MERGED = 10**7  # cells. openpyxl makes an object of each.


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


def _xml(data: bytes) -> bytes:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = b"".join(archive.read(name) for name in archive.namelist() if name.endswith(".xml"))
    if b"<!ENTITY" in parts:
        raise MalformedError("its XML defines entities, which no workbook needs")
    return parts


def _require_results(formulas: Foreign, results: Foreign, stale: bool) -> None:
    """A program that writes formulas may save no result, or 0 in a book marked as ``stale``."""
    formulas.reset_dimensions()
    for written, found in zip(formulas.iter_rows(), results.iter_rows(), strict=False):
        for formula, result in zip(written, found, strict=False):
            unworked = result.data_type == "n" and (
                result.value is None or (stale and not result.value)
            )
            if formula.data_type == "f" and unworked:
                raise MalformedError(
                    f"the formula in {formula.coordinate} has no saved result; open the workbook "
                    "in a spreadsheet program, recalculate it, and save it"
                )


def _fill_merged(rows: dict[int, list[str]], ranges: Foreign) -> None:
    """A cell that is merged downward holds its value in each of its rows."""
    for block in ranges:
        top, c = rows.get(block.min_row, []), block.min_col - 1
        for number in range(block.min_row + 1, block.max_row + 1) if c < len(top) else ():
            if cells := rows.get(number):
                cells += [""] * (c + 1 - len(cells))
                cells[c] = top[c]


def _sheet_rows(source: Source) -> dict[int, list[str]]:
    openpyxl = import_module("openpyxl")  # It takes a tenth of a second to load.

    def book(**how: bool) -> Foreign:
        return openpyxl.load_workbook(io.BytesIO(source.data), **{"read_only": True} | how)

    xml, shown = _xml(source.data), source.options.sheet or source.options.side_sheet
    sheets = [s for s in book(data_only=True).worksheets if shown or s.sheet_state == "visible"]
    filled = {s.title: s for s in sheets if any(_rows(s))}
    tables = {title: s for title, s in filled.items() if shown or not _is_prose(s)} or filled
    for title in (title for title in filled if title not in tables):
        source.note(f"passed over the sheet {brief(title)}, which holds only remarks")
    sheet = chosen_part(source, tables, "sheet")
    rows = dict(_rows(sheet))
    if _FORMULA.search(xml):
        _require_results(book()[sheet.title], sheet, stale=bool(_TO_RECALCULATE.search(xml)))
    corners = [openpyxl.utils.range_boundaries(ref.decode()) for ref in _MERGED.findall(xml)]
    if any(top < bottom for _, top, _, bottom in corners):
        if sum((c - a + 1) * (d - b + 1) for a, b, c, d in corners) > _MOST_MERGED:
            raise MalformedError("too many of its cells are merged; save the sheet as CSV")
        _fill_merged(rows, book(read_only=False)[sheet.title].merged_cells.ranges)
    return rows


def workbook_table(source: Source) -> Table:
    with blaming_the_file("not a valid workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions.
        rows = source.once("sheet", lambda: _sheet_rows(source)).items()
    skipped, comments = source.options.skip_rows or 0, source.options.comments
    marks = {"yes": ("#", "%"), "no": (), None: ("# ", "% ")}[comments]
    kept = (row for row in rows if row[0] > skipped and not row[1][0].startswith(marks))
    return Table(without_margin(grid_of(kept, ",")))
