"""The same tables, as people, Windows and spreadsheets save them."""

import codecs
import re
from fractions import Fraction

import pytest

from hypercert._io import read_values

from ..small import named_edges, read

pytestmark = pytest.mark.filterwarnings("ignore:.*(Windows-1252|skipped as a)")


def joined(rows, delimiter=",", cell=str, end="\n"):
    return "".join(delimiter.join(map(cell, row)) + end for row in rows)


def padded(rows):
    return [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]


WAYS = {
    "plain": lambda rows: joined(rows).encode(),
    "bom": lambda rows: joined(rows).encode("utf-8-sig"),
    "utf16": lambda rows: joined(rows, "\t", end="\r\n").encode("utf-16"),
    "utf16be": lambda rows: codecs.BOM_UTF16_BE + joined(rows).encode("utf-16-be"),
    "utf16le_bare": lambda rows: joined(rows).encode("utf-16-le"),
    "utf16be_bare": lambda rows: joined(rows).encode("utf-16-be"),
    "utf32": lambda rows: joined(rows).encode("utf-32"),
    "cp1252": lambda rows: joined(rows).encode("cp1252"),
    "crlf": lambda rows: joined(rows, end="\r\n"),
    "cr": lambda rows: joined(rows, end="\r"),
    "no_last_newline": lambda rows: joined(rows).rstrip(),
    "blank_lines": lambda rows: "\n" + joined(rows, end="\n \n"),
    "empty_rows": lambda rows: joined(padded([rows[0], [], *rows[1:], []])),
    "title": lambda rows: "Export of the lab\n" + joined(rows),
    "title_in_a_sheet": lambda rows: joined(padded([["Results"], [], *rows])),
    "comment": lambda rows: "# made by hand, on Monday\n" + joined(rows),
    "quotes": lambda rows: joined(rows, cell='"{}"'.format),
    "spaces": lambda rows: joined(rows, " , ", cell='"{}"'.format),
    "comma_space": lambda rows: joined(rows, ", "),
    "trailing_comma": lambda rows: joined(rows, end=",\n"),
    "decimal_commas": lambda rows: joined(rows, ";").replace(".", ","),
    "tabs_and_decimal_commas": lambda rows: joined(rows, "\t").replace(".", ","),
    "quoted_decimal_commas": lambda rows: joined(rows, cell='"{}"'.format).replace(".", ","),
    "sep_line": lambda rows: "sep=;\n" + joined(rows, ";"),
}


def rows_of(path):
    lines = path.read_text("utf-8").splitlines()
    return [re.split("," if "," in line else " ", line) for line in lines if line[0] != "%"]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("small.hgr", {}),
        ("small.patoh", {}),
        ("small-edges.txt", {}),
        ("names.csv", {}),
        ("small-incidence.csv", {}),
        ("weighted-edges.csv", {"weight_column": "last"}),
    ],
)
def test_hypergraphs(samples, saved, name, options, way):
    clean, _ = read(samples / name, **options)
    graph, _ = read(saved(name, WAYS[way](rows_of(samples / name))), **options)
    assert list(graph.names) == list(clean.names)
    assert (named_edges(graph), graph.weights) == (named_edges(clean), clean.weights)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("name", "first_row", "hypergraph", "expected"),
    [
        ("names-demand.csv", 0, "names.csv", "0.1 0.2 0 1234.5 -0.3 -1234.5"),
        ("names-demand.csv", 1, "names.csv", "0.1 0.2 0 1234.5 -0.3 -1234.5"),
        ("small-demand.txt", 0, "small.hgr", "0.1 0.2 0 1234.5 -0.3 -1234.5"),
        ("small-x.csv", 0, "small.hgr", "0.25 -0.000015 0 1234.5 -0.125 -2"),
        ("small-x.csv", 1, "small.hgr", "0.25 -0.000015 0 1234.5 -0.125 -2"),
    ],
)
def test_values(samples, saved, name, first_row, hypergraph, expected, way):
    path = saved(name, WAYS[way](rows_of(samples / name)[first_row:]))
    values = read_values(path, read(samples / hypergraph)[0], missing_is_zero=True)
    assert values == list(map(Fraction, expected.split()))


def test_a_code_page_is_assumed_aloud_or_given(saved):
    path = saved("a.csv", "Аня,Боря\n".encode("cp1251"))
    assert "--encoding" in read(path)[1][0]
    graph, warned = read(path, encoding="cp1251")
    assert (graph.names, warned) == (("Аня", "Боря"), [])
