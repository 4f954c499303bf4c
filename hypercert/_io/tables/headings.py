"""The words by which the heading of a column is known."""

import re
from collections import Counter
from collections.abc import Sequence

HEADER_WITHIN = 6  # rows, so that titles may come first

_ID = r"(id|ids|name|uid|idx|index|label|no|key)?"
_OF_NODE = rf"(node|vertex|bus)?{_ID}"
_SOURCE = rf"(node)?(sources?|src|from|tails?|start|origin|sender|reactants){_OF_NODE}|u|fbus"
_TARGET = (
    rf"(node)?(targets?|dst|tgt|to|heads?|end|dest|destination|receiver|products){_OF_NODE}|v|tbus"
)
_NOUNS = (
    "paper|article|publication|doi|document|doc|group|team|committee|project|movie|film|basket"
    "|order|transaction|tid|invoice|trip|recipe|pathway|reaction|complex|event|meeting|course|club"
    "|community|cluster|set|session|bill|thread|post|company|board|author|user|item|product|actor"
    "|person|people|student|employee|customer|player|participant|gene|protein|metabolite|bus"
    "|ingredient|tag|keyword|word|term|cell|element|director|drug|disease"
)
_ROLES = {
    "edge": rf"(hyper)?(edges?|nets?|simplex){_ID}",
    "vertex": rf"(vertex|vertices|nodes?|pins?|members?)({_ID}|list|set)",
    "weight": r"(edge)?weights?|w|wt|wgt",
    "direction": r"direction",
    "index": r"|unnamed0\d?|index|(index)?level\d|rownames?",
    "name": r"names?|id|label",
    "value": r"values?|demands?|potentials?|x|s",
    "end": rf"{_SOURCE}|{_TARGET}|neighbou?r|friend"
    r"|(vertex|node|pin|member|column|col|v|id|unnamed)(\d+|[a-c])",
    "noun": rf"({_NOUNS})s?{_ID}",
    "amount": r"n|count|freq(uency)?|strength|score|capacity|cost|length|distance|conductance",
    "resistance": r"resistances?|ohms?|r",
    "attribute": r"(edge)?(type|kind|key|colou?r|category|class)|time(stamp|set)?|ts|date|year|day"
    r"|title|interaction|relation(ship)?|comments?|notes?|description|attrs|attributes|uid",
}
_NUMBERED = re.compile(r"(.*?[^\W\d_]|)[ _.]?(\d{1,9})|(.{3,}?)(?:[ _.][A-Za-z]|(?<=[a-z])[A-C])")


def _word(heading: object) -> str:
    return re.sub(r"\(.*\)$|[\s_:.#-]", "", str(heading)[:100].lower()) or str(heading).strip()


def role(heading: object) -> str | None:
    """What a column with this heading holds, if the heading tells."""
    word = _word(heading)
    return next((name for name, pattern in _ROLES.items() if re.fullmatch(pattern, word)), None)


def is_plural(heading: str) -> bool:
    """Whether the heading is such as ``members`` or ``authors``."""
    plural = _word(heading).endswith(("s", "list", "set", "people"))
    return plural and role(heading) in ("vertex", "noun", "edge")


def two_ends(headings: Sequence[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if there is one of each."""
    words = list(map(_word, headings[:1000]))
    sources, targets = (
        [c for c, word in enumerate(words) if re.fullmatch(end, word)] for end in (_SOURCE, _TARGET)
    )
    if len(sources) > 1 or len(targets) > 1:  # Such as source, target, start and end.
        sources, targets = (
            [c for c in found if words[c] not in ("start", "end")] for found in (sources, targets)
        )
    return (sources[0], targets[0]) if len(sources) == len(targets) == 1 else None


def stem(heading: str) -> str | None:
    """``author`` for ``author2`` or ``author_b``, and the empty text for ``2``."""
    match = _NUMBERED.fullmatch(heading[:100])
    return match and (match[3] or match[1])


def numbered_columns(headings: Sequence[str]) -> list[int]:
    """The first family of columns such as ``author1,author2``."""
    stems = list(map(stem, headings))
    sizes = Counter(stems)
    first = next((s for s in stems if s is not None and sizes[s] > 1), None)
    return [] if first is None else [c for c, s in enumerate(stems) if s == first]


def pin_table_columns(headings: Sequence[str]) -> dict[str, int] | None:
    """The column of each role, if the headings are those of a table with a row for each pin."""
    roles = [role(heading) for heading in headings[:1000]]
    single = roles.count("edge") == 1 == roles.count("vertex") and roles.count("weight") < 2
    if not single:
        return None
    return {
        name: c for c, name in enumerate(roles) if name in ("edge", "vertex", "weight", "direction")
    }


def counts_up(cells: list[str], width: int) -> bool:
    """Whether a row is 0, 1, 2 and so on, as pandas heads columns that have no names."""
    return len(cells) == width and cells == list(map(str, range(width)))


def is_sentence(words: Sequence[str]) -> bool:
    """Whether cells are such as ``Edges of grid``: a capital, and a little word inside."""
    little = (word.islower() and len(word) < 5 and not role(word) for word in words[1:-1])
    return len(words) > 2 and words[0][:1].isupper() and any(little) and not two_ends(words)
