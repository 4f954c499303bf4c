"""What every draft goes through: its direction, its edges listed both ways, and tidying."""

from certify import MalformedError

from .._read_options import Answer
from .model import (
    BOTH,
    Draft,
    Reading,
    all_echoes,
    echoes,
    first_pin_as_tail,
    require_one_weight,
    tidy,
)
from .sources import Source


def settle_direction(source: Source, draft: Draft) -> None:
    if source.options.directed and draft.splits:
        raise MalformedError(f"{draft.place(min(draft.splits))}: a counted edge cannot be directed")
    stated = draft.sides is not None and bool((draft.sides != BOTH).any())
    if source.options.directed and not stated:
        draft.sides = first_pin_as_tail(draft.starts)
    elif source.options.directed:
        source.remark("the directions that it states")
    elif source.options.undirected and draft.sides is not None:
        draft.sides = None
        source.note("dropped the direction of its edges")


def _settle_echoes(source: Source, draft: Draft) -> None:
    options = source.options
    if options.both_ways == "once":
        if draft.sides is not None:
            raise MalformedError("--both-ways once applies to undirected edges; see --undirected")
        draft.echoes = echoes(draft)
        require_one_weight(draft)
        source.remark("an edge that is listed both ways counts once")
    elif draft.may_echo and draft.sides is None and not options.both_ways:
        found = all_echoes(draft)
        if found is not None and len(found) > 1:
            directed: list[Answer] = [] if options.undirected else [{"directed": True}]
            answers: list[Answer] = [{"both_ways": "once"}, *directed, {"both_ways": "twice"}]
            source.ask("every edge is listed both ways, which doubles its weight", *answers)


def finished(source: Source, draft: Draft, name: str) -> Reading:
    settle_direction(source, draft)
    _settle_echoes(source, draft)
    graph, dropped = tidy(draft, source.note)
    return Reading(
        graph,
        name,
        source.notes,
        dropped,
        layout=draft.layout,
        remarks=source.remarks,
        source=draft.terminals[0],
        sink=draft.terminals[1],
        infinity=draft.infinity,
    )
