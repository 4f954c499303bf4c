"""Verdicts as one self-contained HTML page, with no script and nothing to fetch."""

from collections import Counter
from html import escape

from ..blame import blame
from ..findings import Findings
from ..summary import Summary, name_text, percent, pins_text, places, printable, summarize, tally
from .drawings import bounds_drawing, neighbourhood_drawing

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
.wide{overflow-x:auto}svg{width:100%;min-width:620px;display:block}
text{fill:var(--ink);font-size:13px}text.soft{fill:var(--soft)}text.name{font-weight:600}
text.small{font-size:11.5px}.link{fill:none;stroke:var(--soft);stroke-opacity:.6}
.box{fill:var(--bad);stroke:var(--soft)}.pass{fill:var(--good);opacity:.22}
.fail{fill:var(--bad);opacity:.16}.limit{stroke:var(--ink);stroke-dasharray:3 2}
.range{stroke:var(--ink);stroke-width:11;stroke-linecap:round}
"""


def _safe(text: object) -> str:
    return escape(printable(str(text)))


def summary_with_figures(verdict: Findings) -> Summary:
    """The verdict's summary, and under "figures" what only the page shows."""
    shares, problem = blame(verdict), verdict.problem
    figures = places(verdict, shares, _ROWS)
    pins = len(problem.hypergraph.pins)
    kind = "regularized" if problem.lam else "Poisson"
    figures["size"] = f"{kind} problem; vertices {problem.n:,}, edges {problem.m:,}, pins {pins:,}"
    if shares is not None:
        figures["bounds"] = bounds_drawing(verdict)
        if verdict.reference is not None:
            figures["neighbourhood"] = neighbourhood_drawing(verdict, shares)
    return summarize(verdict, shares) | {"figures": figures}


def html_page(title: str, cases: dict[str, Summary]) -> bytes:
    """A page for one case, or for several under a table of all."""
    body = [f"<h1>hypercert gate: {_safe(title)}</h1>"]
    if len(cases) > 1:
        body.append(_overview(cases))
    for number, (name, found) in sorted(enumerate(cases.items()), key=_failures_first):
        heading = f"<h3>{_safe(name)}</h3>" if name != title else ""
        body.append(f'<section id="case-{number}">{heading}{_case(found)}</section>')
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f"<title>hypercert gate: {_safe(title)}</title><style>{_STYLE}</style></head>\n"
        "<body>" + "\n".join(body) + "</body></html>\n"
    ).encode()


def _failures_first(item: tuple[int, tuple[str, Summary]]) -> bool:
    _, (_, found) = item
    return found["status"] == "certified"


def _overview(cases: dict[str, Summary]) -> str:
    rows = (
        f'<tr><td><a href="#case-{number}">{_safe(name)}</a></td><td class="whole '
        f'{found["status"]}">{found["status"]}</td><td>{_safe(found["message"])}</td></tr>'
        for number, (name, found) in enumerate(cases.items())
    )
    counts = tally(Counter(found["status"] for found in cases.values()))
    table = _table(["Case", "Status", "Result"], "".join(rows))
    return f"<section><h2>{counts}</h2>{table}</section>"


def _table(header: list[str], rows: str) -> str:
    return f"<table><tr>{''.join(f'<th>{cell}</th>' for cell in header)}</tr>{rows}</table>"


def _case(found: Summary) -> str:
    status, figures = found["status"], found.get("figures", {})
    parts = [f'<h2><span class="{status}">{status}</span>: {_safe(found["message"])}</h2>']
    if figures:
        parts.append(f'<p class="soft">{figures["size"]}</p>')
    parts += [f'<p class="note">{_safe(note)}</p>' for note in found.get("notes", ())]
    if found["gap"] is not None:
        parts.append(_bounds(found))
    if "bounds" in figures:
        parts += ['<p class="soft">The error lies within the solid mark.</p>', figures["bounds"]]
    if figures.get("edges"):
        rows = (
            f'<tr><td class="whole">{edge["edge"]}</td><td>{_safe(pins_text(edge, 5))}</td>'
            f"{_bar(edge['share'], figures['edges'][0]['share'])}</tr>"
            for edge in figures["edges"]
        )
        parts += [
            "<h3>Error by edge</h3>",
            '<p class="soft">Edges count from 0. Shares are of the upper bound on the error.</p>',
            _table(["Edge", "Pins", "Share", ""], "".join(rows)),
        ]
    if "neighbourhood" in figures:
        vertices = figures["vertices"][:6]
        listed = ", ".join(f"{name_text(v['name'])} ({percent(v['share'])})" for v in vertices)
        parts += [
            "<h3>The worst neighbourhood</h3>",
            '<p class="soft">More colour is more of the error. Shares by vertex are an estimate; '
            f"the largest are at {_safe(listed)}.</p>",
            figures["neighbourhood"],
        ]
    return "\n".join(parts)


def _bounds(found: Summary) -> str:
    rows = {
        "Objective of x, at most": found["upper"],
        "Optimum, at least": found["lower"],
        "Error of x, at least": found["error_at_least"] or "0",
        "Error of x, at most": found["gap"],
        "The tolerance allows": found["allowed"],
        "The η given": "none" if found["eta"] == "absent" else found["eta"],
    }
    cells = "".join(f"<tr><th>{name}</th><td>{value}</td></tr>" for name, value in rows.items())
    return f"<h3>Proved bounds</h3><table>{cells}</table>"


def _bar(share: float, largest: float) -> str:
    bar = f'<div style="width:{100 * share / largest:.1f}%"></div>'
    return f'<td class="whole">{_safe(percent(share))}</td><td class="bar">{bar}</td>'
