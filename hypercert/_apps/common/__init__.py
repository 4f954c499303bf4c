"""What the applications share: checked solves, error bars, rounding, grounding and sweep cuts."""

from .accuracy import Accuracy
from .arguments import Vertices, at_zero, only_edges, positions_of, positive, whole_number
from .batches import Batch
from .edge_index import downstream, in_components_of, incidence
from .estimate import Diffused, Estimate, added, distance_of, few_sources, taken
from .grounding import Grounded, ground
from .intervals import Intervals, falling
from .report import Column, Report, View, headed, short_text, summary, worst_status
from .rounding import as_texts, exact_text, float_bar, shown_bar, to_float
from .sweep import SweepCut, cut_facts, cut_line, sweep_cut

__all__ = [
    "Accuracy",
    "Batch",
    "Column",
    "Diffused",
    "Estimate",
    "Grounded",
    "Intervals",
    "Report",
    "SweepCut",
    "Vertices",
    "View",
    "added",
    "as_texts",
    "at_zero",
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
    "in_components_of",
    "incidence",
    "only_edges",
    "positions_of",
    "positive",
    "short_text",
    "shown_bar",
    "summary",
    "sweep_cut",
    "taken",
    "to_float",
    "whole_number",
    "worst_status",
]
