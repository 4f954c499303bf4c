"""``hypercert cluster``: the cluster round some seeds, by a strongly local diffusion."""

import argparse

from . import _applications as shared

EXAMPLES = """\
  hypercert cluster recipes.txt --seeds cocoa --size 6
  hypercert cluster circuit.hgr --seeds 1 --volume 100 --problem p.json --certificate c.json
  hypercert cluster circuit.hgr --seeds 1 2 --method quadratic --kappa 0.02

The rows are the vertices that the diffusion raised above 0, highest first.
Those with in_cut = 1 are the cluster.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seeds",
        nargs="+",
        action="extend",
        metavar="V",
        required=True,
        help="some of its vertices",
    )
    parser.add_argument(
        "--method",
        choices=("flow", "quadratic"),
        default="flow",
        help="of diffusion (default flow)",
    )
    flow = parser.add_argument_group("flow diffusion").add_mutually_exclusive_group()
    flow.add_argument("--volume", metavar="N", help="about the sum of the cluster's degrees")
    flow.add_argument("--size", type=int, metavar="K", help="about how many vertices it has")
    quadratic = parser.add_argument_group("quadratic diffusion")
    quadratic.add_argument("--gamma", metavar="G", help="more stays nearer the seeds (default 0.1)")
    quadratic.add_argument("--kappa", metavar="K", help="less reaches further (default 0.01)")
    quadratic.add_argument("--delta", metavar="D", help="an edge's inner weight (default 1)")
    proof = parser.add_argument_group("the diffusion on the whole hypergraph, for hypercert check")
    proof.add_argument("--problem", dest="save_problem", metavar="FILE", help="write the problem")
    proof.add_argument(
        "--certificate", dest="save_certificate", metavar="FILE", help="write the certificate"
    )
    shared.add_improve_arguments(parser)
    shared.add_common_arguments(parser, plot="the values and the sweep profile")


def run(options: argparse.Namespace) -> int:
    from certify import save

    from .._apps import cluster
    from ._application_call import Call, finish

    call = Call(options)
    settings = ("volume", "size", "method", "gamma", "kappa", "delta")
    given = {name: getattr(options, name) for name in settings}
    found = call.ask(cluster, call.named(options.seeds), **given)
    if options.save_problem:
        save(found.problem, options.save_problem)
    if options.save_certificate:
        save(found.certificate, options.save_certificate)
    return finish(options, call.report)
