"""What is checked: exact numbers and vectors, hypergraphs, problems and certificates.

Whatever is malformed, or too large to work on, is refused here, so ``proof`` need not ask.
"""

from .admission import (
    admit,
    admit_rival,
    admit_set,
    admit_support_query,
    require_bars_apply,
    require_support_applies,
)
from .aliases import FilePath, Floats, Integers, Mask, Number, Numbers, Positions, Words
from .arrays import as_list, first_repeat, spans, sums, times, weighted_squares, with_room
from .certificate import Barrier, Certificate, SupportCertificate, SupportFlow, VertexProof
from .display import (
    decimal,
    float_down,
    float_up,
    in_words,
    magnitude,
    nearest_float,
    scaled_text,
    short,
)
from .edge_kinds import Counted, Directed, edge_arrays
from .errors import (
    InfeasibleError,
    InputError,
    LimitError,
    MalformedError,
    brief,
    no_optimum,
    require_type,
)
from .fraction_sums import FractionSum, Terms, squares_over
from .hypergraph import Hypergraph, split_denominator
from .numbers import exact, power, sqrt_up
from .problem import Problem, as_cost, crossings, mass_energy, mass_factors
from .size_limits import (
    SHORT_BITS,
    current_limits,
    limits,
    parse_limits,
    require_room,
    require_within,
)
from .splits import SplitRule
from .vectors import (
    Bound,
    PinVector,
    Scaled,
    Vector,
    aligned,
    as_vector,
    inner,
    require_length,
    words,
)

__all__ = [
    "SHORT_BITS",
    "Barrier",
    "Bound",
    "Certificate",
    "Counted",
    "Directed",
    "FilePath",
    "Floats",
    "FractionSum",
    "Hypergraph",
    "InfeasibleError",
    "InputError",
    "Integers",
    "LimitError",
    "MalformedError",
    "Mask",
    "Number",
    "Numbers",
    "PinVector",
    "Positions",
    "Problem",
    "Scaled",
    "SplitRule",
    "SupportCertificate",
    "SupportFlow",
    "Terms",
    "Vector",
    "VertexProof",
    "Words",
    "admit",
    "admit_rival",
    "admit_set",
    "admit_support_query",
    "aligned",
    "as_cost",
    "as_list",
    "as_vector",
    "brief",
    "crossings",
    "current_limits",
    "decimal",
    "edge_arrays",
    "exact",
    "first_repeat",
    "float_down",
    "float_up",
    "in_words",
    "inner",
    "limits",
    "magnitude",
    "mass_energy",
    "mass_factors",
    "nearest_float",
    "no_optimum",
    "parse_limits",
    "power",
    "require_bars_apply",
    "require_length",
    "require_room",
    "require_support_applies",
    "require_type",
    "require_within",
    "scaled_text",
    "short",
    "spans",
    "split_denominator",
    "sqrt_up",
    "squares_over",
    "sums",
    "times",
    "weighted_squares",
    "with_room",
    "words",
]
