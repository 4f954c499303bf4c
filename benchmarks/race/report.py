"""A record as tables and a plot, between the markers of performance.md."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from certify.internal import write_atomically

from ..cases import FAMILIES, GENERAL, REAL
from ..hard_cases import HARD_CASES
from .figures import Race, exponent, geometric_mean, races, series, standard
from .plan import QP_PEERS, RTOLS, SYSTEM_PEERS, may_finish
from .record import BASELINE, OURS, Job, Record, Result
from .tasks import MANY_COMPONENTS, STRIP, TWENTY_PINS

Rows = Iterator[Sequence[str]]

_BEGIN, _END = "<!-- results: written by make benchmark -->", "<!-- end of results -->"
_FIGURE = "![Time against pins in each family, on logarithmic axes](img/scaling.png)\n"
_RIVALS = [
    (BASELINE, "1e-9"),
    *(("PDHG", rtol) for rtol in RTOLS),
    *((p, "1e-9") for p in QP_PEERS),
]


def _name(job: Job) -> str:
    return ", ".join(
        filter(None, (job.source, f"{job.size:,} pins" if job.size else "", job.demand))
    )


def _time(result: Result) -> str:
    shown = {"stopped": "> {:.3g} s", "failed": "failed", "loose": "{:.3g} s, loose"}
    return shown.get(result.status, "{:.3g} s").format(result.seconds)


def _peer_time(race: Race) -> str:
    missed = race.theirs.status == "unproved" and not race.finished
    return _time(race.theirs) + (", misses 1e-6" if missed else "")


def _ratio(part: Result, whole: Result) -> str:
    if not {part.status, whole.status} <= {"certified", "unproved"}:
        return "–"
    return f"{part.seconds / whole.seconds:.2f}"


def _peer_name(peer: str, rtol: str) -> str:
    return f"PDHG, both to {rtol}" if peer == "PDHG" else peer


def _peers(record: Record) -> Rows:
    for peer, rtol in _RIVALS:
        listed = standard(races(record, peer), rtol)
        if peer == BASELINE:
            listed = [race for race in listed if race.job.source in REAL]
        if done := [race for race in listed if race.finished]:
            stopped = [race.lead for race in listed if race.theirs.status == "stopped"]
            yield (
                _peer_name(peer, rtol) + (", on the public data" if peer == BASELINE else ""),
                f"{len(done)} of {len(listed)}",
                f"{geometric_mean(done):.2f}",
                f"{min(race.lead for race in done):.2f} to {max(race.lead for race in done):.2f}",
                f"{len(stopped)}, lead > {min(stopped):.1f}" if stopped else "0",
            )


def _to_the_finish(record: Record) -> Rows:
    for race in standard(races(record, "PDHG")):
        theirs = [record.get(replace(race.job, solver=peer)) for peer in ("PDHG", *QP_PEERS)]
        if may_finish(race.job, race.ours):
            times = (_peer_time(replace(race, theirs=run)) if run else "–" for run in theirs)
            yield _name(race.job), _time(race.ours), *times


def _growth(record: Record) -> Rows:
    for family in FAMILIES:
        results = list(series(record, family).values())
        if len(proved := [result for result in results if result.status == "certified"]) > 1:
            per_pin = f"{proved[-1].peak_bytes / proved[-1].pins:.0f}"
            yield family, ", ".join(map(_time, results)), f"{exponent(proved):.2f}", per_pin


def _applications(record: Record) -> Rows:
    for task, words in (("pagerank", "PageRank"), ("heat", "Heat"), ("compile", "Compiling")):
        for race in races(record, BASELINE, task):
            times = (_time(race.ours), _time(race.theirs), _ratio(race.theirs, race.ours))
            yield f"{words}: {_name(race.job)}", *times


def _plain_graphs(record: Record) -> Rows:
    for first, second in zip(*(races(record, p, "system") for p in SYSTEM_PEERS), strict=True):
        gate, check = (record[replace(first.job, task=task)] for task in ("gate", "check"))
        times = (_time(first.ours), _peer_time(first), _peer_time(second))
        ratios = (_ratio(first.ours, first.theirs), _ratio(gate, check))
        yield _name(replace(first.job, demand="")), *times, *ratios


def _general(record: Record) -> Rows:
    for job, ours in record.items():
        if job.solver == OURS and job.demand in GENERAL:
            plain, theirs = record[replace(job, demand="pair")], replace(job, solver="Clarabel")
            memory = f"{ours.peak_bytes / max(plain.peak_bytes, 1):.2f}"
            peer = _peer_time(Race(job, ours, record[theirs]))
            yield _name(job), _time(ours), _ratio(ours, plain), memory, peer


def _hard(record: Record) -> Rows:
    for job, ours in record.items():
        if job.source in (*HARD_CASES, STRIP, MANY_COMPONENTS):
            ordinary = record[replace(job, task="solve", source="random", demand="pair")]
            yield _name(job), _time(ours), _ratio(ours, ordinary)


def _features(record: Record) -> Rows:
    for job, ours in record.items():
        usual = replace(job, task="solve", rtol="1e-9")
        if job.solver != OURS:
            continue
        if job.task in ("exact", "support"):
            words = f"`--{job.task}`, against a plain solve"
        elif job.task == "solve" and job.rtol not in RTOLS:
            words = f"`--rtol {job.rtol}`, against 1e-9"
        elif job.task == "check command":
            words, usual = (
                "`check` against `solve`, as commands",
                replace(job, task="solve command"),
            )
        elif job.source == TWENTY_PINS:
            words, usual = "A tiny problem, against Clarabel", replace(job, solver="Clarabel")
        else:
            continue
        before = _time(record[then]) if (then := replace(job, solver=BASELINE)) in record else "–"
        yield words, _name(job), _time(ours), _ratio(ours, record[usual]), before


def _losses(record: Record) -> Rows:
    for peer, rtol in _RIVALS:
        for race in sorted(standard(races(record, peer), rtol), key=lambda race: race.lead):
            if race.finished and race.lead < 1:
                times = (_time(race.ours), _time(race.theirs), f"{1 / race.lead:.2f}")
                yield _peer_name(peer, rtol), _name(race.job), *times


def _table(title: str, headings: str, rows: Iterable[Sequence[str]]) -> list[str]:
    lines = [f"| {' | '.join(row)} |" for row in rows]
    rule = "|---" * (headings.count("|") + 1) + "|"
    return [f"### {title}", "", f"| {headings} |", rule, *lines, ""] if lines else []


def markdown(record: Record) -> str:
    ours = [result for job, result in record.items() if job.solver == OURS]
    proved = sum(result.status == "certified" for result in ours)
    sizes = ", ".join(f"{size:,}" for size in series(record, "grid"))
    tables = [
        ("Against other solvers", "Peer | Finished | Mean lead | Range | Stopped", _peers),
        ("To the finish", "Problem | hypercert | PDHG | Clarabel | PIQP", _to_the_finish),
        ("Growth", f"Family | Time at {sizes} pins | Exponent | Peak bytes a pin", _growth),
        ("Applications and compiling", f"Task | hypercert | {BASELINE} | Lead", _applications),
        (
            "Plain graphs",
            "Graph | hypercert | approx-chol | PyAMG | Against approx-chol | `gate` / `check`",
            _plain_graphs,
        ),
        (
            "General problems",
            "Problem | hypercert | Time / a pair's | Memory / a pair's | Clarabel",
            _general,
        ),
        ("Hard shapes", "Problem | hypercert | Against an ordinary problem", _hard),
        ("Options", f"What | On | Time | Ratio | {BASELINE}", _features),
        ("Losses", "Peer | Problem | hypercert | The peer | Times slower", _losses),
    ]
    return "\n".join(
        [
            f"hypercert proves its answer in {proved} of its {len(ours)} runs.\n",
            *([_FIGURE] if sizes else []),
            *(line for title, top, rows in tables for line in _table(title, top, rows(record))),
        ]
    )


def plot(record: Record) -> bytes:
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    panels = figure.subplots(1, len(FAMILIES), sharex=True, sharey=True)
    for panel, family in zip(panels, FAMILIES, strict=True):
        for number, solver in enumerate((OURS, BASELINE, "PDHG", *QP_PEERS)):
            done, stopped = {}, {}
            for size, result in series(record, family, solver).items():
                if result.status == "stopped":  # Side by side, as they share one limit.
                    stopped[size * 1.15 ** (number - 3)] = result.seconds
                else:
                    done[size] = result.seconds
            colour, label = f"C{number}", solver if done or stopped else None
            panel.loglog(list(done), list(done.values()), "o-", color=colour, label=label)
            panel.loglog(list(stopped), list(stopped.values()), "^", color=colour, fillstyle="none")
        panel.set(title=family, xlabel="pins")
        panel.tick_params(which="minor", labelbottom=False, labelleft=False)
        panel.grid(alpha=0.3)
    panels[0].set_ylabel("seconds (△ stopped unfinished)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=100, metadata={"Software": None})
    return image.getvalue()


def write(record: Record, folder: Path) -> None:
    page = folder / "performance.md"
    text = page.read_text("utf-8") if page.exists() else ""
    before, after = text.partition(_BEGIN)[0], text.partition(_END)[2] or "\n"
    write_atomically(page, f"{before}{_BEGIN}\n{markdown(record)}\n{_END}{after}".encode())
    if series(record, "grid"):
        write_atomically(folder / "img" / "scaling.png", plot(record))
    print(f"wrote {page}")
