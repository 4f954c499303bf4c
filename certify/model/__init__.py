"""What is checked: exact numbers and vectors, hypergraphs, problems and certificates."""

from .aliases import FilePath, Floats, Integers, Mask, Number, Numbers, Positions
from .certificate import Certificate, SupportCertificate, SupportFlow, require_type
from .errors import InfeasibleError, InputError, LimitError, MalformedError, brief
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
from .vectors import (
    PinVector,
    Vector,
    as_list,
    as_vector,
    first_repeat,
    nearest_float,
    require_length,
    sums,
)

__all__ = [
    "SHORT_BITS",
    "Certificate",
    "FilePath",
    "Floats",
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
    "sums",
]
