"""The questions that people ask of the solver, one to a folder, over what ``common`` holds.

Each has a function that gives a result, and a ``Report`` of it for its command. Every error bar
starts from a verdict of ``certify``.
"""

from .common import Diffused, Estimate, Grounded, Report, SweepCut, ground
from .diffusion import (
    Heat,
    PageRank,
    heat,
    heat_report,
    pagerank,
    pagerank_report,
    resolvent,
    resolvent_report,
)
from .labels import (
    DEFAULT_LAMBDA,
    Labelling,
    TableOptions,
    from_table,
    label,
    label_report,
    read_categories,
    read_labels,
)
from .resistance import (
    Response,
    pairs_report,
    read_pairs,
    response,
    response_report,
    response_with_scene,
    responses,
)

__all__ = [
    "DEFAULT_LAMBDA",
    "Diffused",
    "Estimate",
    "Grounded",
    "Heat",
    "Labelling",
    "PageRank",
    "Report",
    "Response",
    "SweepCut",
    "TableOptions",
    "from_table",
    "ground",
    "heat",
    "heat_report",
    "label",
    "label_report",
    "pagerank",
    "pagerank_report",
    "pairs_report",
    "read_categories",
    "read_labels",
    "read_pairs",
    "resolvent",
    "resolvent_report",
    "response",
    "response_report",
    "response_with_scene",
    "responses",
]
