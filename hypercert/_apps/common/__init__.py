"""What the applications share. Start at ``application.py``, which gives their shape."""

from .accuracy import Accuracy
from .application import Application, ProofOption, Showing
from .arguments import (
    Vertices,
    at_zero,
    hypergraph_of,
    only_edges,
    positions_of,
    positive,
    require_distinct,
    require_plain,
    whole_number,
)
from .edge_index import downstream, in_components_of, incidence, layers
from .estimate import Diffused, Estimate, added, distance_of, few_sources, taken
from .grounding import Grounded, ground
from .intervals import Intervals, falling
from .parts import Part, ball
from .provers import Prover
from .regions import Region
from .rounding import as_texts, exact_text, float_bar, shown_bar, to_float
from .sweep import SweepCut, cut_facts, cut_line, sweep_cut
from .view import View, around, headed, worst_status

__all__ = [
    "Accuracy",
    "Application",
    "Diffused",
    "Estimate",
    "Grounded",
    "Intervals",
    "Part",
    "ProofOption",
    "Prover",
    "Region",
    "Showing",
    "SweepCut",
    "Vertices",
    "View",
    "added",
    "around",
    "as_texts",
    "at_zero",
    "ball",
    "cut_facts",
    "cut_line",
    "distance_of",
    "downstream",
    "exact_text",
    "falling",
    "few_sources",
    "float_bar",
    "ground",
    "headed",
    "hypergraph_of",
    "in_components_of",
    "incidence",
    "layers",
    "only_edges",
    "positions_of",
    "positive",
    "require_distinct",
    "require_plain",
    "shown_bar",
    "sweep_cut",
    "taken",
    "to_float",
    "whole_number",
    "worst_status",
]
