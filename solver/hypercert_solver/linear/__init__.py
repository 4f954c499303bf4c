"""The linear cost, exactly: each level set of a minimizer is a least cut.

Read ``method.py`` first. ``scaling`` makes the problem integers, ``ranges`` and ``chords`` make its
edges links, ``levels`` finds x, and ``currents`` turns the flow that is left into η.
"""

from .method import linear_proposals

__all__ = ["linear_proposals"]
