"""Drawing what a general problem says of its vertices: masses, bounds and fixed values."""

from dataclasses import dataclass, field
from fractions import Fraction

from hypothesis import strategies as st

from ._numbers import Amounts

_EXTENTS = st.sampled_from(["none", "some", "some", "some", "some", "all"])
_SIGNS = st.sampled_from([0, 1, 1, -1])


@dataclass
class VertexTerms:
    """By vertex, and before any scaling. A fixed vertex has two equal bounds."""

    mass: dict[int, Fraction] = field(default_factory=dict)
    at_least: dict[int, Fraction] = field(default_factory=dict)
    at_most: dict[int, Fraction] = field(default_factory=dict)


def draw_terms(
    draw: st.DrawFn, n: int, kinds: set[str], styles: st.SearchStrategy[Amounts]
) -> VertexTerms:
    """Terms of the kinds named, and of no other: bounds are equal only if "fixed" is among them."""
    terms = VertexTerms()
    if not kinds:
        return terms
    amounts = draw(styles).map(Fraction)
    values = st.builds(lambda sign, amount: sign * amount, _SIGNS, amounts)

    def chosen(kind: str) -> list[int]:
        if kind not in kinds or (extent := draw(_EXTENTS)) == "none":
            return []
        if extent == "all":
            return list(range(n))
        return draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=n // 2 + 1, unique=True))

    def bounds(kind: str) -> dict[int, Fraction]:
        vertices = chosen(kind)
        if not vertices:
            return {}
        each = st.just(draw(values)) if draw(st.booleans()) else values  # as in x ≥ 0, or not
        return {v: draw(each) for v in vertices}

    terms.mass = {v: draw(amounts) for v in chosen("mass")}
    terms.at_least, terms.at_most = bounds("at_least"), bounds("at_most")
    for v, low in terms.at_least.items():
        if v in terms.at_most and terms.at_most[v] <= low:
            terms.at_most[v] = low + draw(amounts)
    for v in chosen("fixed"):
        terms.at_least[v] = terms.at_most[v] = draw(values)
    return terms
