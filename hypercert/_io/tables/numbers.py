"""Columns of numbers as people write them, to exact vectors and back."""

import re
from collections.abc import Callable, Sequence

import gmpy2
import numpy as np
from gmpy2 import mpq, mpz

from certify import MalformedError, Vector, current_limits, exact
from certify.internal import SHORT_BITS, brief, require_room, require_within

from ..model import NOT_FINITE, NotFiniteError
from ..sources import Doubt, Source

_NO_NUMBER = ("", "NA", "<NA>", "#N/A", "#NUM!", "None", "null", "NULL", "missing")  # for NaN
_STARTS_AS_NUMBER = re.compile(r"[-+−(]?[.,]?\d")
_SHORT_DECIMALS = re.compile(
    r"(?:[+-]?+[0-9]{1,300}+(?:\.[0-9]{0,300}+)?+(?:e[+-]?+[0-9]{1,3}+)?+\n)*+"
)
_EXPONENT = re.compile("e(.*)")
_GROUPED = {  # By the decimal mark: thousands, set apart by anything else.
    ".": re.compile(r"[+-]?[1-9]\d{0,2}([, '’\xa0\u202f]\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}([. '’\xa0\u202f]\d{3})+(,\d*)?"),
}
_EITHER_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_FRACTION_PART = re.compile(r"([.,])[^.,]*$")


def looks_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, be it a good one or not, rather than as a heading."""
    return bool(_STARTS_AS_NUMBER.match(cell) or NOT_FINITE.fullmatch(cell))


def _mark_shown_by(cell: str) -> str | None:
    match = _FRACTION_PART.search(cell)
    if not match or _EITHER_MARK.fullmatch(cell):
        return None
    return match[1] if cell.count(match[1]) == 1 else ",."[match[1] == ","]


def _decimal_mark(
    source: Source, cells: Sequence[str], place: Callable[[int], str], delimiter: str | None
) -> str:
    if source.options.decimal:
        return "," if source.options.decimal == "comma" else "."
    has_comma = "," in "".join(cells)
    if not has_comma and delimiter != ";":
        return "."
    if mark := next(filter(None, map(_mark_shown_by, cells)), None):
        return mark
    for i, cell in enumerate(cells):
        if _EITHER_MARK.fullmatch(cell):
            if delimiter == ";" and not any("." in other for other in cells):
                return ","
            why = f"{place(i)}: the mark in {brief(cell)} may set off decimals or thousands"
            raise Doubt(why, {"decimal": "point"}, {"decimal": "comma"})
    return "."


def _plain(cell: str, mark: str, place: str) -> str:
    text = cell.replace("−", "-")
    if NOT_FINITE.fullmatch(text) or text in _NO_NUMBER:
        raise NotFiniteError(f"{place}: {brief(cell)} is not a finite number")
    if _GROUPED[mark].fullmatch(text):
        text = re.sub(rf"[^-+\d{mark}]", "", text)
    elif ",."[mark == ","] in text and looks_numeric(text):
        raise MalformedError(
            f"{place}: {brief(cell)} is not a number with {mark!r} as its decimal mark; "
            "--decimal sets the mark"
        )
    return text.replace(",", ".")


def _short_decimals(cells: Sequence[str], place: str) -> Vector | None:
    """The usual column, all at once. None leaves the column to it."""
    limits = current_limits()
    if limits["digits"] < 610 or limits["exponent"] < 999:
        return None
    text = "\n".join([*cells, ""]).lower()
    if not _SHORT_DECIMALS.fullmatch(text) or text.count("\n") != len(cells) or not cells:
        return None
    codes = np.frombuffer(text.encode(), np.uint8)
    ends, points, marks = (np.flatnonzero(codes == ord(mark)) for mark in "\n.e")
    pointed, marked = np.searchsorted(ends, points), np.searchsorted(ends, marks)
    ends[marked] = marks  # where the digits end
    places = np.zeros(len(cells), np.int64)
    places[pointed] = ends[pointed] - points - 1
    places[marked] -= np.array(_EXPONENT.findall(text), np.int64)
    most, least = max(0, int(places.max())), int(places.min())
    require_room(len(cells), place, 3 * (most - least))
    tops = np.fromiter(map(int, _EXPONENT.sub("", text).replace(".", "").split()), object)
    powers = np.array([10**count for count in range(most - least + 1)], object)
    return Vector(tops * powers[most - places], 10**most, place=place)


def parse_column(
    source: Source,
    cells: Sequence[str],
    lines: Sequence[int] | np.ndarray,
    delimiter: str | None = None,
) -> Vector:
    """The exact values of cells that share one decimal mark."""

    def place(i: int) -> str:
        return f"line {lines[i]}"

    mark = _decimal_mark(source, cells, place, delimiter)
    if mark == "." and (vector := _short_decimals(cells, "its numbers")) is not None:
        return vector
    values, bits = [], 0
    for i, cell in enumerate(cells):
        value = exact(_plain(cell, mark, place(i)), place(i))
        bits += max(0, value.numerator.bit_length() + value.denominator.bit_length() - SHORT_BITS)
        require_within("total_bits", bits, place(i))
        values.append(value)
    return Vector(values, place="its numbers")


def fixed_point(scaled: int, places: int) -> str:
    """The decimal scaled / 10**places, in full."""
    if scaled == 0:
        return "0"
    sign, full = "-" if scaled < 0 else "", mpz(abs(scaled)).digits()
    digits, exponent = full.rstrip("0"), len(full) - 1 - places
    if not -7 < exponent < 21:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"
    digits = "0" * -exponent + digits.ljust(exponent + 1, "0")
    point = max(exponent, 0) + 1
    return f"{sign}{digits[:point]}.{digits[point:]}".rstrip(".")


def exact_decimal(value: mpq) -> str | None:
    """The value as a decimal, or None if no decimal equals it."""
    rest, twos = gmpy2.remove(value.denominator, 2)
    rest, fives = gmpy2.remove(rest, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    return fixed_point(value.numerator * mpz(10) ** places // value.denominator, places)


def exact_text(value: mpq) -> str:
    return exact_decimal(value) or str(value)
