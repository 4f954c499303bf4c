"""A doubt becomes a question, once each answer to it has been tried."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from certify import Hypergraph, InputError, MalformedError
from certify.internal import brief

from .._read_options import PLAIN, Answer, ReadOptions, answered, typed
from .model import Reading, first_few, size_text
from .sources import Doubt, Source
from .tables import exact_text

_MOST_READINGS = 8
_MOST_FOLLOWING = 4  # readings for one answer that leads to another doubt


def _first_edge(graph: Hypergraph) -> str:
    pins = first_few((brief(graph.names[v]) for v in graph.pins[: graph.starts[1]]), 4)
    weight = exact_text(graph.weights[0])
    return pins if weight == "1" else f"{pins}, of weight {weight[:24]}{'...' * (len(weight) > 24)}"


def _readings(
    attempt: Callable[[Answer], Reading],
    answers: Sequence[Answer],
    given: Answer,
    faults: list[tuple[Answer, InputError]],
) -> Iterator[tuple[Answer, Reading]]:
    """Each answer that makes sense, with whatever further answers it needs."""
    for more in answers:
        if more.keys() <= given.keys() or (given and more == PLAIN):
            continue
        answer = {**given, **more}
        if re.search(r"=(?![0-9]+(,|$))", str(answer.get("columns"))):
            answer.pop("header", None)  # To name a heading is to say that there is a header.
        try:
            reading = attempt(answer)
        except Doubt as doubt:
            yield from islice(_readings(attempt, doubt.answers, answer, faults), _MOST_FOLLOWING)
        except InputError as error:
            faults.append((answer, error))
        else:
            m = reading.graph.m  # It is nonsense if each edge has one pin, or if each repeats one.
            repeating = "pin=" in typed(answer) and reading.dropped["repeated_pins"] >= m
            if len(reading.graph.pins) > m and not repeating:
                yield answer, reading


def _question(doubt: Doubt, attempt: Callable[[Answer], Reading]) -> MalformedError:
    """The first line stands alone. Below it come the first rows, and what each option gives."""
    offers: dict[object, tuple[str, str]] = {}
    faults: list[tuple[Answer, InputError]] = []
    for answer, reading in _readings(attempt, doubt.answers, {}, faults):
        graph = reading.graph
        how = f"{reading.layout or reading.format}{', directed' * graph.directed}"
        gives = f"{how}: {size_text(graph)}; the first edge is {_first_edge(graph)}"
        weights = graph.weights.denominator, *graph.weights.numerators
        content = graph.pins.tobytes(), graph.starts.tobytes(), weights
        offers.setdefault((graph.directed, graph.names[0], hash(content)), (typed(answer), gives))
        if len(offers) == _MOST_READINGS:
            break
    rows = [first_few((cell[:30] for cell in row), 8) for row in doubt.first_rows]
    begins = [f"    {row if row.isprintable() else ascii(row)}" for row in rows]
    begins = ["  It begins:", *begins] if begins else []
    if all(flags == typed(PLAIN) for flags, _ in offers.values()):
        tried = (f"with {typed(answer)}, {error}" for answer, error in faults)
        fault = next(tried) if faults and PLAIN not in doubt.answers else "it fits no layout"
        plain = f"; {typed(PLAIN)} takes each cell for a pin all the same" * (
            PLAIN in doubt.answers
        )
        return MalformedError("\n".join([f"{doubt.why}, and {fault}{plain}", *begins]))
    width = max(len(flags) for flags, _ in offers.values())
    first = f"{doubt.why}; give {' or '.join(flags for flags, _ in offers.values())}"
    lines = [f"    {flags:<{width}}  ({gives})" for flags, gives in offers.values()]
    lines += [f"  Another reading fails: {error}" for _, error in faults[:1] if len(offers) == 1]
    return MalformedError("\n".join([first, *begins, "  The readings:", *lines]))


def read_or_ask(source: Source, read: Callable[[Source], Reading]) -> Reading:
    """An answer is tried by reading the input again, just as if the user had typed it."""
    options: ReadOptions = source.options
    try:
        return read(source)
    except Doubt as doubt:
        raise _question(
            doubt, lambda answer: read(source.anew(answered(options, answer)))
        ) from None
