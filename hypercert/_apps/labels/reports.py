"""What ``label`` shows of its result."""

from collections import Counter

from certify.internal import brief

from ..._io import as_cell, name_texts
from ..common import Cells, Report, as_text, shown_bar
from .propagation import Labelling


def label_report(found: Labelling) -> Report:
    errors = [f"class {brief(name)}: {message}" for name, message in found.failures.items()]
    tally = Counter(found.marks)
    counts = {mark: tally[mark] for mark in ("given", "proved", "unproved", "unreached")}
    gaps = [scores.gap for scores in found.scores.values()]
    facts = {"gap": shown_bar(max(gaps)) if gaps else None, **counts, "failures": found.failures}
    lines = ["labels    " + ", ".join(f"{count} {mark}" for mark, count in counts.items())]
    header = ["name", "label", "mark", "score", "error"]
    return Report(found.status, header, _rows(found), facts, lines, errors)


def _rows(found: Labelling) -> list[Cells]:
    rows = []
    for v, (name, kind) in enumerate(zip(name_texts(found.names), found.labels, strict=True)):
        row: Cells = {"name": name, "label": None if kind is None else as_cell(str(kind))}
        row |= {"mark": found.marks[v], "score": None, "error": None}
        if (scores := found.scores.get(kind)) is not None:
            row["score"], row["error"] = as_text(scores.exact_x[v], scores.exact_error_bars[v])
        rows.append(row)
    return rows
