"""What the applications share: checked solves, error bars, rounding, grounding and sweep cuts."""

from .accuracy import Accuracy
from .arguments import Vertices, positions_of, positive, whole_number
from .batches import Batch
from .estimate import Diffused, Estimate, distance_between, scene_of
from .files import columns_under
from .grounding import Grounded, Merging, ground
from .report import Cells, Report, printed_distance, value_header, value_rows, worst_status
from .rounding import as_text, exact_text, float_bar, shown_bar, to_float
from .sweep import SweepCut, sweep_cut

__all__ = [
    "Accuracy",
    "Batch",
    "Cells",
    "Diffused",
    "Estimate",
    "Grounded",
    "Merging",
    "Report",
    "SweepCut",
    "Vertices",
    "as_text",
    "columns_under",
    "distance_between",
    "exact_text",
    "float_bar",
    "ground",
    "positions_of",
    "positive",
    "printed_distance",
    "scene_of",
    "shown_bar",
    "sweep_cut",
    "to_float",
    "value_header",
    "value_rows",
    "whole_number",
    "worst_status",
]
