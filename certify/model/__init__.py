"""What is checked: exact numbers and vectors, hypergraphs, problems and certificates.

Whatever is malformed, or too large to work on, is refused here, so ``proof`` need not ask.
"""

from .admission import admit, admit_potential, admit_support_query
from .aliases import FilePath, Floats, Integers, Mask, Number, Numbers, Positions
from .arrays import as_list, first_repeat, sums
from .certificate import Certificate, SupportCertificate, SupportFlow
from .errors import InfeasibleError, InputError, LimitError, MalformedError, brief, require_type
from .fraction_sums import FractionSum, squares_over
from .hypergraph import Hypergraph
from .numbers import decimal, exact, magnitude, power, sqrt_up
from .problem import Problem
from .size_limits import (
    SHORT_BITS,
    current_limits,
    limits,
    parse_limits,
    require_room,
    require_within,
)
from .vectors import PinVector, Vector, aligned, as_vector, nearest_float, require_length

__all__ = [
    "SHORT_BITS",
    "Certificate",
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
    "SupportCertificate",
    "SupportFlow",
    "Vector",
    "admit",
    "admit_potential",
    "admit_support_query",
    "aligned",
    "as_list",
    "as_vector",
    "brief",
    "current_limits",
    "decimal",
    "exact",
    "first_repeat",
    "limits",
    "magnitude",
    "nearest_float",
    "parse_limits",
    "power",
    "require_length",
    "require_room",
    "require_type",
    "require_within",
    "sqrt_up",
    "squares_over",
    "sums",
]
