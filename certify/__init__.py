"""The trusted part of hypercert: it checks a certificate in exact arithmetic, and does no more.

No float takes part in a decision. ``model`` holds what is checked, ``files`` reads it, and
``proof`` is the mathematics. No verdict depends on ``output``. docs/soundness.md gives the order in
which to read them.
"""

from .files import (
    load_certificate,
    load_problem,
    load_support,
    parse_certificate,
    parse_problem,
    parse_support,
)
from .model import (
    Barrier,
    Bound,
    Certificate,
    Counted,
    Directed,
    Hypergraph,
    InfeasibleError,
    InputError,
    LimitError,
    MalformedError,
    PinVector,
    Problem,
    SupportCertificate,
    SupportFlow,
    Vector,
    VertexProof,
    current_limits,
    exact,
    limits,
)
from .output import dumps, save
from .proof import (
    Enclosure,
    SupportVerdict,
    UnboundedVerdict,
    Verdict,
    Violation,
    XError,
    check,
    check_support,
    check_unbounded,
)

__all__ = [
    "Barrier",
    "Bound",
    "Certificate",
    "Counted",
    "Directed",
    "Enclosure",
    "Hypergraph",
    "InfeasibleError",
    "InputError",
    "LimitError",
    "MalformedError",
    "PinVector",
    "Problem",
    "SupportCertificate",
    "SupportFlow",
    "SupportVerdict",
    "UnboundedVerdict",
    "Vector",
    "Verdict",
    "VertexProof",
    "Violation",
    "XError",
    "check",
    "check_support",
    "check_unbounded",
    "current_limits",
    "dumps",
    "exact",
    "limits",
    "load_certificate",
    "load_problem",
    "load_support",
    "parse_certificate",
    "parse_problem",
    "parse_support",
    "save",
]
