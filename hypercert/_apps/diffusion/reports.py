"""What ``resolvent``, ``heat`` and ``pagerank`` show of their results."""

from dataclasses import replace

from ..._show import Scene
from ..common import (
    Cells,
    Diffused,
    Report,
    SweepCut,
    exact_text,
    printed_distance,
    scene_of,
    shown_bar,
    value_header,
    value_rows,
)
from .heat_flow import Heat
from .page_rank import PageRank


def resolvent_report(found: Diffused, exact: bool) -> Report:
    rows = value_rows(found, exact)
    distance = printed_distance(found, rows)
    facts: dict[str, object] = {"gap": shown_bar(found.gap), "distance": distance}
    lines = [f"distance  at most {distance} from the true resolvent, in the D-norm"]
    return Report(
        found.status, value_header(exact), rows, facts, lines, scene=scene_of(found, "Resolvent")
    )


def heat_report(found: Heat, steps: int, timed: bool) -> Report:
    """``timed`` adds a column for the time of each state."""
    rows: list[Cells] = []
    for state in (*found.earlier, found):
        last = value_rows(state)
        when: Cells = {"time": exact_text(state.time)} if timed else {}
        rows += [row | when for row in last]
    distance = printed_distance(found, last)
    facts: dict[str, object] = {"gap": shown_bar(found.gap), "distance": distance}
    facts |= {"time": exact_text(found.time), "steps": steps}
    lines = [
        f"distance  at most {distance} from {steps} exact steps, in the D-norm",
        "          the error of taking steps in time is not included",
    ]
    scene = Scene(found.hypergraph, found.exact_x, f"Heat at time {exact_text(found.time)}")
    return Report(found.status, value_header() + ["time"] * timed, rows, facts, lines, scene=scene)


def pagerank_report(found: PageRank, exact: bool) -> Report:
    cut = found.cut
    inside = set(cut.vertices if cut else ())
    rows = value_rows(found, exact)
    ranks = found.best_ranks.tolist(), found.worst_ranks.tolist()
    for row, name, best, worst in zip(rows, found.names, *ranks, strict=True):
        row.update(best_rank=best, worst_rank=worst, in_cut=int(name in inside))
    proved = sum(row["best_rank"] == row["worst_rank"] for row in rows)
    facts = {
        "gap": shown_bar(found.gap),
        "proved_ranks": proved,
        "proved_top": found.proved_top,
        "cut": cut and _cut_facts(cut, [str(row["name"]) for row in rows if row["in_cut"]]),
    }
    lines = [
        f"ranks     {proved} of {len(rows)} proved, the top {found.proved_top} among them",
        f"sweep     {_cut_line(cut)}",
    ]
    header = [*value_header(exact), "best_rank", "worst_rank", "in_cut"]
    scene = scene_of(found, "PageRank")
    if cut:
        scene = replace(scene, conductances=cut.profile, cut_size=len(cut.vertices))
    return Report(found.status, header, rows, facts, lines, scene=scene)


def _cut_facts(cut: SweepCut, names: list[str]) -> dict[str, object]:
    return {
        "conductance": str(cut.conductance),
        "weight": str(cut.cut),
        "volume": str(cut.volume),
        "proved": cut.proved,
        "vertices": names,
    }


def _cut_line(cut: SweepCut | None) -> str:
    if cut is None:
        return "no cut: no prefix has a volume below the total and within --max-volume"
    value = str(cut.conductance)
    value = f"exactly {value}" if len(value) <= 40 else f"at most {shown_bar(cut.conductance)}"
    boundary = "proved" if cut.proved else "not proved"
    return f"a set of {len(cut.vertices)}, conductance {value}; its boundary is {boundary}"
