"""Files that hold a set of vertices."""

from types import SimpleNamespace

import numpy as np
import pytest

from certify import Hypergraph, MalformedError
from hypercert._io import read_vertex_set

GRAPH = Hypergraph(["Ann Lee", "Lee, Bo", "name", "#7", 1, 0], [range(6)])


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "set.txt").write_bytes(text.encode(encoding))
    return read_vertex_set(tmp_path / "set.txt", GRAPH)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lee, Bo\nAnn Lee\n", [1, 0]),
        ("name\r\n\r\n 1 \r\n0", [2, 4, 5]),
        ("# a comment\n#7\n", [3]),
        ('"Lee, Bo",,\n,,\n1;;\n', [1, 4]),
        ('name,in_cut\n"Lee, Bo",1\nname,0\n0,1\n', [1, 5]),
        ("Name; In_Cut\nLee, Bo; 1\n;\n0; 0\n", [1]),
        ("name,in_cut\n1,1.0\n0,0.0\n", [4]),
        ("", []),
        ("name,vertex,in_cut,in_improved\nx,1,1,0\ny,0,0,1\n", [5]),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_set_as_people_save_it(tmp_path, text, expected, encoding):
    assert read(tmp_path, text, encoding) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\n0\n1\n", "line 3: '1' is also on line 1; a set is one name a line, not a value"),
        ("\n1,0\n", "line 2: no vertex is called '1,0'"),
        ("name,value\n1,0.5\n", "line 1: no vertex is called 'name,value'"),
        ("name,in_cut\n1,yes\n", "line 2: expected 2 cells, and 0 or 1 as in_cut"),
        ("name,in_cut\n1\n", "line 2: expected 2 cells"),
        (",0\n1,0\n0,1\n", "line 2: no vertex is called '1,0'"),
        ("in_cut\n1\n0\n", "line 1: no vertex is called 'in_cut'"),
        ('"1\n', "line 1: no vertex is called"),
    ],
)
def test_what_is_no_set_is_refused(tmp_path, text, message):
    with pytest.raises(MalformedError, match=f"set.txt: {message}"):
        read(tmp_path, text)


@pytest.mark.parametrize("kind", ["csv", "excel", "parquet", "json"])
@pytest.mark.parametrize("names", [["Lee, Bo", "Ann Lee"], [1, 0]])
def test_a_set_in_any_table(tmp_path, kind, names):
    pd, expected = pytest.importorskip("pandas"), [GRAPH.names.index(name) for name in names]
    path = tmp_path / f"set.{kind.replace('excel', 'xlsx')}"
    for frame, columns in (
        (pd.DataFrame({"node": names}), None),
        (pd.DataFrame({"name": names, "value": 0.5, "in_cut": 1}), None),
        (pd.DataFrame({"size": 3, "who": names}), "name=who"),
    ):
        getattr(frame, f"to_{kind}")(path)
        assert read_vertex_set(path, GRAPH, SimpleNamespace(columns=columns)) == expected
    with pytest.raises(MalformedError, match="--columns name="):
        read_vertex_set(path, GRAPH)


def test_a_set_under_a_heading_or_as_a_vector(tmp_path):
    assert read(tmp_path, "Vertex\nLee, Bo\n1\n") == [1, 4]
    assert read(tmp_path, '[1, "name"]') == [4, 2]
    for array in ([1.0, 0.0], [[1, 0]]):
        np.save(tmp_path / "a.npy", array)
        assert read_vertex_set(tmp_path / "a.npy", GRAPH) == [4, 5]


@pytest.mark.parametrize("text", ["0\n1\n2\n", "s\n1\n", "[0, 1]", "[true, false, true]"])
def test_a_wrong_name_is_no_heading(saved, text):
    with pytest.raises(MalformedError, match="1: no vertex is called"):
        read_vertex_set(saved("a", text), Hypergraph(range(1, 4), []))
