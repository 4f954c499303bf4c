"""The fast routes read exactly what the careful ones do."""

import warnings
from fractions import Fraction
from unittest import mock

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from hypercert import InputError
from hypercert._io import exact_decimal, exact_values, parse_column, read_file, read_values
from hypercert._io.sources import snapshots, source
from hypercert._io.tables import splitting
from hypercert._read_options import FORMATS, ReadOptions

from ..small import read

IDS = st.sampled_from(["0", "1", "1", "2", "2", "3", "10", "999999999999999999"])
ODD = st.sampled_from(
    [
        "007",
        "00",
        "-1",
        "+2",
        "1.0",
        "0,5",
        "9223372036854775808",
        "a",
        "%",
        "#",
        '"',
        "٣",
        "\f",
        "",
        " ",
        ",",
        ";",
        "\t",
        "\r",
        "{}",
        "edge",
        "node",
        "weight",
        "1e9",
        "nan",
    ]
)


@st.composite
def texts(draw, cells=IDS):
    delimiter = draw(st.sampled_from(" ,;\t"))
    gaps = st.sampled_from([delimiter, delimiter, delimiter * 2, "\n", "\n\n", delimiter + "\n"])
    pieces = draw(st.lists(st.tuples(cells, gaps), max_size=12))
    start = draw(st.sampled_from(["", "", "\n", delimiter]))
    return start + "".join(map("".join, pieces)) + draw(cells | st.just("")), delimiter


@settings(max_examples=300)
@given(texts(), st.integers(1, 9))
def test_integers_are_split_as_words_are_wherever_the_blocks_end(case, block):
    with mock.patch.object(splitting, "_BLOCK", block):
        fast = splitting.split_grid(*case)
    with mock.patch.object(splitting, "_MOST_DIGITS", 0):
        careful = splitting.split_grid(*case)
    assert fast.text_rows() == careful.text_rows() and (fast.cells == careful.cells).all()


def outcome(text, options):
    with (
        mock.patch.object(snapshots, "_content", lambda _: text.encode()),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        try:
            reading = read_file("a", options)
        except InputError:
            return "refused"
    graph = reading.graph
    return type(graph), graph.n, list(graph.names[:50]), graph.edges, graph.weights, reading.notes


@settings(max_examples=500)
@given(
    texts(st.one_of(IDS, IDS, IDS, ODD)) | texts(),
    st.sampled_from(
        ["", "", "2 3\n", "1 10 1\n", "1 2 10\n", "0 3 1 2\n", "edge node\n", "node,edge\n"]
    ),
    st.sampled_from([ReadOptions(), ReadOptions(weight_column="last"), *map(ReadOptions, FORMATS)]),
)
@example(("1,2,3\n1,3,3\n2,10,1\n2,10,1\n", ","), "edge,node,weight\n", ReadOptions())
@example(("1,,2\n", ","), "edge,node\n", ReadOptions())
@example((",0,1\n0,2,3\n", ","), "", ReadOptions())
@example(("\n,,\n,0,1\n0,2,3\n", ","), "", ReadOptions())
def test_any_text_is_read_alike_by_both_routes_or_refused_by_both(case, header, options):
    fast = outcome(header + case[0], options)
    with mock.patch.object(splitting, "_MOST_DIGITS", 0):
        assert outcome(header + case[0], options) == fast


@settings(max_examples=200)
@given(texts(IDS | ODD))
def test_any_text_gives_values_or_an_input_error(fixtures, case):
    graph = read(fixtures / "formats" / "small.hgr")[0]
    with (
        mock.patch.object(snapshots, "_content", lambda _: case[0].encode()),
        warnings.catch_warnings(),
    ):
        warnings.simplefilter("ignore")
        try:
            assert len(read_values("a", graph, missing_is_zero=True)) == 6
        except InputError as error:
            assert str(error).startswith("a: ")


DIGITS = st.text("0159", min_size=1, max_size=3)
SIGNS = st.sampled_from(["", "+", "-"])
DECIMALS = st.builds("{}{}.{}e{}{}".format, SIGNS, DIGITS, DIGITS, SIGNS, DIGITS)


@given(st.lists(DECIMALS | DIGITS | DIGITS.map("-.{}".format), max_size=5))
def test_decimals_mean_what_they_say(cells):
    values = parse_column(source.Source(None, ReadOptions()), cells, range(len(cells)))
    assert values == list(map(Fraction, cells))
    assert [Fraction(exact_decimal(value)) for value in values] == list(map(Fraction, cells))


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False)))
@example([5e-324, -1.7976931348623157e308, -0.0, 3.0])
def test_floats_mean_their_binary_values(floats):
    assert exact_values(np.array(floats, dtype=float), "x") == list(map(Fraction, floats))


CELLS = st.text("abé", max_size=3) | st.builds(
    "{}{}".format,
    st.sampled_from(["x" * 7, "x" * 8, "x" * 15, "x" * 63, "y" * 70]),
    st.text("ab", max_size=2),
)


@given(st.lists(st.lists(CELLS | IDS, max_size=4), max_size=8), st.integers(1, 99))
def test_cells_are_equal_exactly_where_their_texts_are(rows, block):
    with mock.patch.object(splitting, "_BLOCK", block):
        grid = splitting.split_grid("\n".join(map(",".join, rows)), ",")
    lines = ((number, ",".join(row).rstrip(",")) for number, row in enumerate(rows, 1))
    assert grid.text_rows() == [(number, line.split(",")) for number, line in lines if line]
    assert len(set(grid.cells.tolist())) == len(set(grid.texts()))
