"""Drawing the splitting function of an edge that counts its pins."""

from fractions import Fraction

from hypothesis import strategies as st

from certify import Counted

_KINDS = st.sampled_from(["star", "clique", "capped", "any", "any", "none"])


def counting(draw: st.DrawFn, pins: list[int], dyadic: bool) -> list[int] | Counted:
    """The edge with a splitting function, or as it is."""
    k = len(pins)
    if k == 1 or (kind := draw(_KINDS)) == "none":
        return pins
    counts = range(1, k)
    if kind == "clique":
        over = 1 << (k - 2).bit_length() if dyadic else k - 1
        return Counted(pins, [Fraction(t * (k - t), over) for t in counts])
    if kind == "any":
        # Every concave g is a sum of these tents, and one that is off centre makes it asymmetric.
        peaks = draw(st.lists(st.integers(1, k - 1), min_size=1, max_size=3))
        return Counted(pins, [sum(min(t * (k - b), b * (k - t)) for b in peaks) for t in counts])
    cap = k if kind == "star" else Fraction(draw(st.integers(3, 6)), 2)
    return Counted(pins, [min(t, k - t, cap) for t in counts])
