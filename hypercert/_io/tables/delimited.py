"""Delimited text: its comments, its delimiter, and its rows of cells."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from certify.internal import brief

from ..._read_options import DELIMITERS, PLAIN
from ..sources import Source

Row = tuple[int, list[str]]  # The line's number, and its cells.

_FILLED_LINE = re.compile(r"[^\n]+")
_COMMENT = re.compile(
    r"^[ \t]*+(?:[#%](?:[ \t#%][^\n]*)?|```\w*|-{3,}+(?:[+ ]++-++)++|\|(?: ?:?-++:? ?\|)++)$",
    re.MULTILINE,
)
_ANY_COMMENT = re.compile(r"^[ \t]*[#%][^\n]*", re.MULTILINE)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"\n]*"')
_PADDING = re.compile(r"(?:(?<![ \t])[ \t]++)?([,;])[ \t]*+")
_NUMBERS_ONLY = re.compile(r"[-+.,;\d\seE]*")
_LABEL_AND_LIST = re.compile(r"(?!\d+,\d)[^,;]+,[^,\s][^,]*(?:,[\d.]+)?")  # e1,ann;bo
_TWO_ALIGNED = re.compile(r" *+([^\W\d]\S*+(?: \S++)*+)  ++([^\W\d]\S*+(?: [^\W\d]\S*+)*+)")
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
    if options.comments != "no" and any(mark in text for mark in "#%`|"):
        text = (_ANY_COMMENT if options.comments == "yes" else _COMMENT).sub("", text)
    return text, delimiter


def _recurring(lines: list[str], mark: str | None) -> int:
    """How many cells stand in several lines. The right delimiter makes names recur."""
    seen = Counter(cell for line in lines for cell in {c.strip() for c in line.split(mark)})
    return sum(times > 1 for cell, times in seen.items() if cell.strip("|") and not cell.isdigit())


def _is_piped(lines: list[str]) -> bool:
    """Whether | parts the cells, and is not within names such as sp|P69905."""
    piped = [line for line in lines if "|" in line]
    if 2 * len(piped) < len(lines):
        return False
    words = [word for line in piped for word in line.split()]
    if len(words) > len(piped) and all("|" in word.strip("|") for word in words):
        return False
    return _recurring(lines, "|") >= _recurring(piped, None)


def _likeliest(lines: list[str]) -> str | None:
    bare = [_QUOTED.sub("q", line) for line in lines]
    bare = [_PADDING.sub(r"\1", b).strip(" ") if " " in b or "\t" in b else b for b in bare]
    for top in range(min(3, len(bare) - 1)):  # A header shows the mark, whatever the cells hold.
        marks = [mark for mark in "\t;,|" if mark in bare[top]]
        worded = len(marks) == 1 and re.search(r"\w ?[\t;,|] ?[^\W\d]", bare[top])
        if worded and len({line.count(marks[0]) for line in bare[top:] if line}) == 1:
            return marks[0]
    bare = [line.strip() for line in bare]
    rest = bare[1:]
    if any(" " in line for line in rest) and all(map(_NUMBERS_ONLY.fullmatch, rest)):
        bare = rest  # The commas of a title say nothing about the numbers below it.
    counts = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    # Commas come last, as they also stand in names and in decimals.
    likeliest = next((m for m, c in counts.items() if c and 2 * c > max(counts.values())), None)
    rare = 2 * max(counts.values()) < sum("|" in line for line in bare)
    return "|" if rare and _is_piped(bare) else likeliest


def first_lines(text: str, most: int = _SAMPLED_LINES) -> list[str]:
    return [line for _, line in islice(filled_lines(text), most)]


def _has_aligned_names(lines: list[str]) -> bool:
    """Whether wide gaps part two columns, and a name with a space in it stands in both."""
    found = [match for line in lines if (match := _TWO_ALIGNED.match(line))]
    shared = {match[1] for match in found} & {match[2] for match in found}
    return len(found) == len(lines) and any(" " in name for name in shared)


def edge_delimiter(source: Source, text: str) -> str:
    """The same for edges, where a comma may be part of a name, as in 1,4-dioxane."""
    mark = find_delimiter(text)
    if mark == " " and _has_aligned_names(first_lines(text, _SAMPLED_LINES // 10)):
        source.ask("its columns are aligned, with spaces inside some names", PLAIN)
    if mark == " " or (" " not in text and mark != ";"):
        return mark
    lines = first_lines(text)
    marked = [line for line in lines if mark in line] or re.findall(rf"(?m)^.*[{mark}].*", text)[:9]
    if mark == ";" and len(lines) > 1 and all(map(_LABEL_AND_LIST.fullmatch, lines)):
        return ","
    plain = [line.strip() for line in lines if mark not in line]
    if any('"' in line for line in marked) or all(map(_NUMBERS_ONLY.fullmatch, marked[-9:])):
        return mark
    spaced = [line for line in plain if " " in line]
    cells = Counter(cell.strip() for line in {*marked, *spaced} for cell in line.split(mark))
    named = any(times > 1 and " " in cell for cell, times in cells.items())  # such as Ann Lee
    in_numbers = mark == "," and not any(re.search(r"\D,|,\D", line) for line in marked)
    all_spaced = spaced and all(" " in line.strip() for line in marked)
    if named or not (in_numbers or all_spaced or len(spaced) >= len(marked)):
        return mark
    by_space, by_mark = _recurring(lines, None), _recurring(lines, mark)
    if by_space > by_mark and spaced and (in_numbers or mark == "\t"):
        return " "
    if (by_mark or not by_space) and len(spaced) <= 2 * len(marked):
        return mark
    name = next(name for name, known in DELIMITERS.items() if known == mark)
    why = f"the names may be parted by spaces or by {mark!r}, as in {brief(marked[0])}"
    source.ask(why, {"delimiter": "space"}, {"delimiter": name})
    return mark


def find_delimiter(text: str) -> str:
    """Tab, semicolon, comma or pipe if the text has one outside quotes, and otherwise the space."""
    if not any(mark in text for mark in "\t;,|"):
        return " "
    lines = (line for _, line in filled_lines(text))
    while sample := list(islice(lines, _SAMPLED_LINES)):
        if delimiter := _likeliest(sample):
            return delimiter
    return " "
