"""``hypercert response``: bounds on R(u, v), for one pair or a file of pairs."""

import argparse
import sys
import warnings
from typing import TYPE_CHECKING, Any

from . import _applications as shared
from ._batch_options import add_batch_arguments
from ._inputs import find_vertex, load_hypergraph

if TYPE_CHECKING:
    from certify import Hypergraph

    from .._apps import Response

EXAMPLES = """\
  hypercert response circuit.hgr --pair 1 400
  hypercert response circuit.hgr --pairs pairs.csv -o responses.csv --resume journal

R(u, v) is the potential difference when one unit enters at u and leaves at v.
It is inf across components.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--pair", nargs=2, metavar=("U", "V"), help="one pair of vertices")
    which.add_argument("--pairs", metavar="FILE", help="a pair on each row")
    shared.add_common_arguments(
        parser, "1e-9", ground=True, plot="one pair's potentials and the gap by iteration"
    )
    add_batch_arguments(parser)


def run(options: argparse.Namespace) -> int:
    from certify import InputError

    one = options.pair is not None
    for name in ("jobs", "scheduler", "resume") if one else ("plot",):
        if getattr(options, name) is not None:
            raise InputError(f"--{name} does not apply with {'--pair' if one else '--pairs'}")
    shared.check_outputs(options)
    graph = load_hypergraph(options)
    header = ["u", "v", "lower", "upper", "status"] + ["exact"] * options.exact
    return (_one if one else _many)(graph, options, header)


def _one(graph: "Hypergraph", options: argparse.Namespace, header: list[str]) -> int:
    from .._apps import RESPONSE_RTOL, Accuracy, Network, shown_bar

    u, v = (graph.names[find_vertex(graph, text)] for text in options.pair)
    network = Network(graph, shared.named(graph, options.ground))
    accuracy = Accuracy.of(options.rtol, options.atol, options.exact, RESPONSE_RTOL)
    found, solution = network.respond(u, v, accuracy)
    if options.plot and solution is None:
        warnings.warn("nothing is drawn: this pair has no potentials", stacklevel=1)
    elif options.plot and solution is not None:
        from .._show import plot_values

        x = solution.certificate.x
        x = network.merging.potentials(x) if network.merging else x
        plot_values(graph, x, solution.history, options.plot, "Potentials")
    row = _row(found, _spellings(graph), options.exact)
    is_point = found.lower == found.upper
    facts: dict[str, Any] = {key: row[key] for key in ("lower", "upper", "exact") if key in row}
    facts["gap"] = "0" if is_point else shown_bar(found.upper - found.lower)
    if is_point and len(str(found.lower)) <= 80:
        line = f"response  exactly {found.lower}"
    else:
        line = f"response  in [{row['lower']}, {row['upper']}]"
    return shared.finish(options, found.status, header, [row], facts, [line])


def _many(graph: "Hypergraph", options: argparse.Namespace, header: list[str]) -> int:
    from .._apps import responses
    from .._io import as_cell, lookup, unknown_vertex

    typed = _read_pairs(graph, options)
    rows: dict[int, dict[str, Any]] = {}
    pairs = {}
    for line, cells in typed:
        ends = [lookup(graph, cell) for cell in cells]
        if ends[0] is None or ends[1] is None:
            message = unknown_vertex(graph, cells[ends.index(None)])
            rows[line] = dict.fromkeys(header) | {"u": as_cell(cells[0]), "v": as_cell(cells[1])}
            rows[line] |= {"status": "error", "error": message}
            print(f"error: {options.pairs}: line {line}: {message}", file=sys.stderr)
        else:
            pairs[line] = graph.names[ends[0]], graph.names[ends[1]]
    statuses = ["error"] * len(rows)
    found = responses(
        graph,
        pairs.values(),
        ground=shared.named(graph, options.ground),
        rtol=options.rtol,
        atol=options.atol,
        exact=options.exact,
        jobs=options.jobs,
        scheduler=options.scheduler,
        resume=options.resume,
    )
    spellings = _spellings(graph)
    for line, response in zip(pairs, found, strict=True):
        rows[line] = _row(response, spellings, options.exact)
        statuses.append(response.status)
        if response.message is not None:
            print(f"error: {options.pairs}: line {line}: {response.message}", file=sys.stderr)
    table = [rows[line] for line, _ in typed]
    lines = [f"pairs     {statuses.count('certified')} of {len(table)} certified"]
    return shared.finish(options, shared.worst_status(statuses), header, table, {}, lines)


def _read_pairs(graph: "Hypergraph", options: argparse.Namespace) -> list[tuple[int, list[str]]]:
    from certify import MalformedError
    from certify.internal import brief

    from .._io import lookup, read_rows, role

    rows = read_rows(options.pairs, options)
    first = rows[0][1] if rows else []
    if all(lookup(graph, cell) is None for cell in first):
        ends = [c for c, cell in enumerate(first) if role(cell) in ("end", "vertex")]
        numbered = any(cell[-1:].isdigit() for cell in first)  # v7,v8 may be mistyped names.
        if len(ends) == 2 and (len(first) > 2 or not numbered):
            rows = shared.columns_under(rows, ends)
        elif len(first) == 2 and all(cell[:1].isalpha() for cell in first):
            line, _ = rows.pop(0)
            message = f"{options.pairs}: line {line} names no vertex, and is taken for a header"
            warnings.warn(message, stacklevel=1)
    for line, cells in rows:
        if len(cells) != 2:
            raise MalformedError(
                f"{options.pairs}: line {line}: expected two vertices, not {brief(cells)}"
            )
    if not rows:
        raise MalformedError(f"{options.pairs}: it holds no pairs")
    return rows


def _spellings(graph: "Hypergraph") -> dict[Any, str]:
    from .._io import name_texts

    return dict(zip(graph.names, name_texts(graph.names), strict=True))


def _row(found: "Response", spellings: dict[Any, str], exact: bool) -> dict[str, Any]:
    from certify.internal import interval

    infinite = found.lower == float("inf")
    lower, upper = ("inf", "inf") if infinite else interval(found.lower, found.upper)
    row = {"u": spellings[found.u], "v": spellings[found.v], "lower": lower, "upper": upper}
    row["status"] = found.status if found.message is None else "error"
    if found.message is not None:
        row["error"] = found.message
    if exact:
        row["exact"] = str(found.lower) if lower and found.lower == found.upper else None
    return row
