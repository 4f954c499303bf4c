"""Verdicts as one self-contained HTML page, with no script and nothing to fetch."""

from collections import Counter
from html import escape

from ..._show import printable
from ..blame import NOTABLE, Blame
from ..findings import Findings
from ..summary import (
    Summary,
    clipping_text,
    describe,
    distance_text,
    percent,
    pins_text,
    places,
    tally,
)
from .case import CaseReport
from .drawings import bounds_drawing, errors_drawing, neighbourhood_drawing

_ROWS = 12
_STYLE = """
:root{color-scheme:light dark;--ink:#1c2128;--soft:#59636e;--line:#c9d1d9;--paper:#fff;
--good:#1a7f37;--bad:#cf222e;--open:#8a5d00}
@media(prefers-color-scheme:dark){:root{--ink:#e6edf3;--soft:#9ba6b1;--line:#444c56;
--paper:#0d1117;--good:#3fb950;--bad:#ff6a61;--open:#d29922}}
body{font:15px/1.5 system-ui,sans-serif;color:var(--ink);background:var(--paper);
max-width:780px;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
h1{font-size:1.1em;color:var(--soft);font-weight:500}h2{font-size:1.45em;margin:.3em 0}
h3{font-size:1.05em;margin:1.8em 0 .4em}section+section{border-top:2px solid var(--line);
margin-top:2.5em;padding-top:1em}a{color:inherit}
.certified{color:var(--good)}.rejected,.error{color:var(--bad)}.loose{color:var(--open)}
p.soft{color:var(--soft);margin:.3em 0}.note{border-left:3px solid var(--open);padding-left:.8em}
table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}
th,td{text-align:left;padding:.25em .8em .25em 0;border-bottom:1px solid var(--line)}
th{color:var(--soft);font-weight:500;overflow-wrap:normal}.whole{white-space:nowrap}
.bar{width:34%}.bar div{background:var(--bad);height:.7em;min-width:1px}
pre,.wide{overflow-x:auto}svg{width:100%;min-width:620px;display:block}
text{fill:var(--ink);font-size:13px}text.soft{fill:var(--soft)}text.name{font-weight:600}
text.small{font-size:11.5px}.link{fill:none;stroke:var(--soft);stroke-opacity:.6}
.box{fill:var(--bad);stroke:var(--soft)}.pass{fill:var(--good);opacity:.22}
.fail{fill:var(--bad);opacity:.16}.limit{stroke:var(--ink);stroke-dasharray:3 2}
.error-bars{stroke:var(--bad);fill:none}.range{stroke:var(--ink);stroke-width:11;stroke-linecap:round}
"""


def _safe(text: object) -> str:
    return escape(printable(str(text)))


def page_figures(verdict: Findings, shares: Blame | None) -> Summary:
    """What only the page shows."""
    figures = places(verdict, shares, _ROWS)
    if verdict._location is not None and verdict._location.errors.proved.bits:
        figures["errors"] = errors_drawing(verdict, verdict._location.errors)
    if shares is not None:
        if verdict.allowed is not None:
            figures["bounds"] = bounds_drawing(verdict)
        if shares.offsets and not shares.spread:
            figures["neighbourhood"] = neighbourhood_drawing(verdict, shares)
    return figures


def html_page(title: str, cases: dict[str, CaseReport]) -> bytes:
    """A page for one case, or for several under a table of all."""
    body = [f"<h1>hypercert gate: {_safe(title)}</h1>"]
    if len(cases) > 1:
        body.append(_overview(cases))
    for number, (name, report) in sorted(enumerate(cases.items()), key=_failures_first):
        heading = f"<h3>{_safe(name)}</h3>" if name != title else ""
        body.append(f'<section id="case-{number}">{heading}{_case(report)}</section>')
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f"<title>hypercert gate: {_safe(title)}</title><style>{_STYLE}</style></head>\n"
        "<body>" + "\n".join(body) + "</body></html>\n"
    ).encode()


def _failures_first(item: tuple[int, tuple[str, CaseReport]]) -> bool:
    _, (_, report) = item
    return report.status == "certified"


def _overview(cases: dict[str, CaseReport]) -> str:
    rows = (
        f'<tr><td><a href="#case-{number}">{_safe(name)}</a></td><td class="whole '
        f'{report.status}">{report.status}</td><td>{_safe(report.summary["message"])}</td></tr>'
        for number, (name, report) in enumerate(cases.items())
    )
    counts = tally(Counter(report.status for report in cases.values()))
    table = _table(["Case", "Status", "Result"], "".join(rows))
    return f"<section><h2>{counts}</h2>{table}</section>"


def _table(header: list[str], rows: str) -> str:
    return f"<table><tr>{''.join(f'<th>{cell}</th>' for cell in header)}</tr>{rows}</table>"


def _case(report: CaseReport) -> str:
    found, status, figures = report.summary, report.status, report.figures
    parts = [f'<h2><span class="{status}">{status}</span>: {_safe(found["message"])}</h2>']
    parts += [f'<p class="soft">{_safe(line.replace(" ", ": ", 1))}</p>' for line in report.posed]
    notes = found.get("also", []) + ([clipping_text(found)] if found.get("clipped") else [])
    parts += [f'<p class="note">{_safe(note)}</p>' for note in notes + found.get("notes", [])]
    if status == "error" and (more := describe(found)[1:]):
        parts.append("<pre>" + escape("\n".join(more)) + "</pre>")
    if found.get("x_error_vertex") is not None:
        parts += _distances(found, figures)
    if found["gap"] is not None:
        parts.append(_bounds(found))
    if "bounds" in figures:
        parts += ['<p class="soft">The error lies within the solid mark.</p>', figures["bounds"]]
    if figures.get("spread"):
        parts += ["<h3>The error is spread evenly</h3>", _spread(figures["spread"], status)]
    elif figures.get("vertices") or figures.get("edges"):
        parts += _places(figures)
    return "\n".join(parts)


def _distances(found: Summary, figures: Summary) -> list[str]:
    parts = ["<h3>The error of x at each vertex</h3>"]
    parts.append(f"<p>The largest is {_safe(distance_text(found))}.</p>")
    if "errors" not in figures:
        return parts
    rows = (
        f"<tr><td>{_safe(v['name'])}</td><td>too {v['side']}</td><td>{v['at_least']}</td>"
        f"<td>{v['at_most'] or 'unbounded'}</td></tr>"
        for v in found["x_errors"][: _ROWS // 2]
    )
    parts += [
        figures["errors"],
        _table(["Vertex", "x is", "By at least", "At most"], "".join(rows)),
    ]
    if found["any_constant"]:
        parts.append('<p class="soft">There, x is shifted so that its median error is 0.</p>')
    return parts


def _spread(text: str, status: str) -> str:
    advice = " Look for a cause that acts everywhere, such as a solver that stopped early."
    return f"<p>{_safe(text.capitalize())}.{advice * (status == 'rejected')}</p>"


def _places(figures: Summary) -> list[str]:
    """Bars are as long as their share of the whole, so that a small share looks small."""
    parts, edges, vertices = [], figures["edges"], figures["vertices"][: _ROWS // 2]
    if edges and edges[0]["share"] >= NOTABLE / 10:
        rows = (
            f'<tr><td class="whole">{edge["edge"]}</td><td>{_safe(pins_text(edge, 5))}</td>'
            f"{_bar(edge['share'])}</tr>"
            for edge in edges
        )
        parts += [
            "<h3>Error by edge</h3>",
            '<p class="soft">Edges count from 0. Shares are of the upper bound on the error.</p>',
            _table(["Edge", "Pins", "Share", ""], "".join(rows)),
        ]
    if vertices:
        rows = (f"<tr><td>{_safe(v['name'])}</td>{_bar(v['share'])}</tr>" for v in vertices)
        parts += [
            "<h3>Share of the objective's error, by vertex</h3>",
            '<p class="soft">An estimate: each edge passes its share to the pins at fault.</p>',
            _table(["Vertex", "Share", ""], "".join(rows)),
        ]
    if figures.get("neighbourhood"):
        parts += [
            "<h3>The worst neighbourhood</h3>",
            '<p class="soft">More colour is more of the error.</p>',
            figures["neighbourhood"],
        ]
    return parts


def _bounds(found: Summary) -> str:
    rows = {
        "Objective of x, at most": found["upper"],
        "Optimum, at least": found["lower"],
        "Error of the objective, at least": found["error_at_least"] or "0",
        "Error of the objective, at most": found["gap"],
        "The tolerance allows": found["allowed"],
        "The η given": "none" if found["eta"] == "absent" else found["eta"],
    }
    cells = "".join(
        f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in rows.items() if value
    )
    return f"<h3>Proved bounds</h3><table>{cells}</table>"


def _bar(share: float) -> str:
    bar = f'<div style="width:{100 * share:.1f}%"></div>'
    return f'<td class="whole">{_safe(percent(share))}</td><td class="bar">{bar}</td>'
