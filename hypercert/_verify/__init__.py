"""``verify``: a stored question is answered again, with its certificates in place of the solver."""

from .verification import Verification
from .verifying import verified, verify

__all__ = ["Verification", "verified", "verify"]
