"""The words by which the heading of a column is known."""

import re
from collections.abc import Sequence

_ID = r"(id|ids|name|uid|index|label)?"
_ROLES = {
    "edge": re.compile(rf"(hyper)?(edges?|nets?|simplex){_ID}"),
    "vertex": re.compile(rf"(vertex|vertices|nodes?|pins?|members?){_ID}"),
    "weight": re.compile(r"(edge)?weights?|w"),
    "direction": re.compile(r"direction"),
    "index": re.compile(r"|unnamed0|index"),
    "name": re.compile(r"names?|id|label"),
    "value": re.compile(r"values?|demands?|potentials?|x|s"),
    "end": re.compile(
        r"source|target|from|to|src|dst|head|tail|u|v|(from|to)node(id)?"
        r"|(vertex|node|pin|member|column|col|v|id|unnamed)(\d+|[a-c])"
    ),
}


def role(heading: object) -> str | None:
    """What a column with this heading holds, if the heading tells."""
    word = re.sub(r"[\s_:.#-]", "", str(heading)[:100].lower())
    return next((name for name, pattern in _ROLES.items() if pattern.fullmatch(word)), None)


def incidence_columns(headings: Sequence[object]) -> dict[str, int] | None:
    """The column of each role, if the headings are those of an incidence table."""
    roles = [role(heading) for heading in headings[:1000]]
    if roles.count("edge") != 1 or roles.count("vertex") != 1 or roles.count("weight") > 1:
        return None
    return {name: i for i, name in enumerate(roles) if name}
