"""Workbooks, arrays, JSON and the formats of graphs; and those that are known, but not read."""

import io
import json
import pickle
import random
import re
import sys

import numpy as np
import pytest

from hypercert import Hypergraph, InputError, LimitError
from hypercert._io import read_values

from ..questions import readings, spelled
from ..small import read

GRAPHML = (
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    '<key id="w" for="edge" attr.name="weight" attr.type="double"><default>0.1</default></key>'
    '<graph edgedefault="directed"><node id="b"/><node id="a"/><edge source="a" target="b"/>'
    "</graph></graphml>"
)
GML_EDGES = "edge [ source 1 target 2 ] edge [ source 2 target 1 weight 2 ]"


@pytest.mark.parametrize(
    ("name", "text", "names", "edges"),
    [
        ("a.graph", "% c\n4 2 1\n2 5\n1 5 4 2\n\n% c\n2 2\n", [1, 2, 3, 4], "1 2 *5 | 2 4 *2"),
        ("a.graph", "3 2 10\n7 2\n7 1 3\n7 2\n", [1, 2, 3], "1 2 | 2 3"),
        ("a.graph", "2 3\n1 2 3\n2 3\n", [1, 2, 3], "1 2 3 | 2 3"),
        ("a.txt", "5 4\n2\n1 3\n2 4\n3 5\n4\n", [1, 2, 3, 4, 5], "1 2 | 2 3 | 3 4 | 4 5"),
        ("a.col", "c hi\np edge 3 2\ne 1 2\ne 2 1\n", [1, 2, 3], "1 2"),
        ("a.gr", "p sp 2 1\na 2 1 7\n", [1, 2], "2 > 1 *7"),
        (
            "a.net",
            '*Vertices 3\n1 "a b"\n*Arcs\n*Edges\n1 2 0.1\n',
            ["a b", "2", "3"],
            "a_b 2 *1/10",
        ),
        ("a.net", "*Vertices 3\n*Edges\n1 2\n*Arcslist\n3 1 2\n", [1, 2, 3], "1 2 | 3 > 1 | 3 > 2"),
        ("a.gml", f"graph [ node [ id 1 ] node [ id 2 ] {GML_EDGES} ]", [1, 2], "1 2 | 1 2 *2"),
        ("a.xml", GRAPHML, ["b", "a"], "a > b *1/10"),
        (
            "a.json",
            '{"edges": [[1, 2], [2, 3]], "weights": [0.1, 2]}',
            [1, 2, 3],
            "1 2 *1/10 | 2 3 *2",
        ),
        ("a.json", '{"source": ["a", "b"], "target": ["b", "c"]}', ["a", "b", "c"], "a b | b c"),
        ("a.json", '[["from", "to"], ["a", "b"], ["b", "c"]]', ["a", "b", "c"], "a b | b c"),
        ("a.json", '[["u", "v"], ["a", "b"]]', ["u", "v", "a", "b"], "u v | a b"),
        ("a.json", '{"tea": [1, 2, 3], "soup": [3, 4, 5]}', [1, 2, 3, 4, 5], "1 2 3 | 3 4 5"),
        ("a.json", '{"e": {"nodes": [1, 2], "weight": 2}}', [1, 2], "1 2 *2"),
        (
            "a.json",
            '{"nodes": ["a", "b"], "links": [{"source": 1, "target": 0}]}',
            ["a", "b"],
            "b a",
        ),
        ("a.jsonl", '{"edge": 1, "node": "a"}\n{"edge": 1, "node": "b"}\n', ["a", "b"], "a b"),
    ],
)
def test_read(saved, name, text, names, edges):
    graph, _ = read(saved(name, text))
    assert (list(graph.names), spelled(graph)) == (names, edges)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<!DOCTYPE html>\n<html><body>Not found", "an HTML page"),
        ("404: Not Found", "error message"),
        ("<?xml version='1.0'?>\n<network/>", "neither GraphML nor GEXF"),
        ("strict digraph G {\n a -> b\n}", "DOT"),
        ("c sat\np cnf 3 1\n1 -2 0\n", "DIMACS"),
        ("@relation zoo\n@data\n", "ARFF"),
        ("- [1, 2]\n- [2, 3]\n", "YAML"),
        ("p edge 3 5\ne 1 2\n", "the header has 5 edges"),
        ('<!DOCTYPE g [<!ENTITY a "b">]>' + GRAPHML, "entities"),
        (b"MATLAB 7.3 MAT-file" + bytes(200), "MATLAB 7.3"),
        (b"\x89HDF\r\n\x1a\n" + bytes(20), "HDF5"),
        (pickle.dumps([[1, 2]]), "pickle"),
        (bytes(range(256)), "binary file"),
        (b"PAR1\x15" + bytes(20), "not a valid parquet"),
    ],
)
def test_another_format_is_never_an_edge_list(saved, content, message):
    with pytest.raises(InputError, match=message):
        read(saved("a.txt", content))


def graphml(edges):
    key = '<key id="weight" for="edge" attr.type="double"/>'
    return f'<graphml>{key}<graph edgedefault="undirected">{edges}</graph></graphml>'


def gexf(edges, default="undirected"):
    key = '<attributes class="edge"><attribute id="0" title="weight" type="float"/></attributes>'
    return f'<gexf><graph defaultedgetype="{default}">{key}<edges>{edges}</edges></graph></gexf>'


AB = '<edge id="e" source="a" target="b"'
PINS = '<endpoint node="c"/><endpoint node="a"/><endpoint node="b"/>'
TWO_NODES = "graph [ node [ id 1 ] node [ id 2 ] "
PARALLEL = {"0": {"weight": 2}, "1": {}}
LINK = '{"links": [{"source": "a", "target": "b", %s}]}'


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (graphml(f"{AB}/>{AB}/>"), "a b | a b"),
        (graphml(f'{AB} directed="1"/>{AB}/>'), "a > b | a b"),
        (
            graphml(f'<hyperedge><data key="weight">3</data>{PINS}</hyperedge>{AB}/>'),
            "c a b *3 | a b",
        ),
        (gexf(f'{AB} weight="2.5"/>{AB} type="directed"/>'), "a b *5/2 | a > b"),
        (gexf(f'{AB} type="mutual"/>', "directed"), "a > b | b > a"),
        (TWO_NODES + "edge [ source 1 target 2 weight 1e-05 ] ]", "1 2 *1/100000"),
        (f'Creator "a b" {TWO_NODES} edge [ source 1 target 2 graphics [ w 3 ] ] ]', "1 2"),
        (
            '*Vertices 2\n1 O\'Neil\n2 "b c"\n*Arcs\n1 2 c Red\n2 1 3 w 9',
            "O'Neil > b_c | b_c > O'Neil *3",
        ),
        ("*Vertices 2\n*Matrix\n0 1.5\n0 0\n", "1 > 2 *3/2"),
        (LINK % '"data": {"weight": 3}', "a b *3"),
        (json.dumps({"a": {"b": PARALLEL}, "b": {"a": PARALLEL}}), "a b *2 | a b"),
        (LINK % '"directed": true', "a > b"),
        ("3 2 010 0\n5 2\n6 1 3\n7 2\n", "1 2 | 2 3"),
    ],
)
def test_what_the_formats_of_graphs_allow(saved, text, edges):
    assert spelled(read(saved("a.graph", text))[0]) == edges


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (graphml(f'{AB}><data key="w">2</data></edge>'), "no key is declared"),
        (graphml('<hyperedge><endpoint node="a" type="in"/></hyperedge>'), "which way"),
        (
            gexf(AB + "><attvalues>" + '<attvalue for="0" value="2"/>' * 2 + "</attvalues></edge>"),
            "'2.0; 2.0' is not a number",
        ),
        (TWO_NODES + "edge [ source 1 target 3 ] ]", "'3', which is not among the nodes"),
        (TWO_NODES + "edge [ source 1 target 2 ]", "not a valid gml file"),
        (TWO_NODES + "node [ id 1 ] ]", "one id"),
        ("*Vertices 2\n0 a\n1 b\n*Edges\n1 2\n", "the vertex 0 is not one of 1 to 2"),
        ("*Vertices 2\n*Edges\n1 3\n", "is no edge of its vertices"),
        ('{"links": [{"source": 1, "target": 2}, {"target": 2}]}', "link 2 has no source"),
        ('{"elements": {"nodes": [{"id": 1}], "edges": [{"source": 1}]}}', "an object, not a name"),
        ("p edge 3 2\na 2 3\ne 1 2\n", "line 3"),
    ],
)
def test_what_they_do_not(saved, text, message):
    with pytest.raises(InputError, match=message):
        read(saved("a.txt", text))


@pytest.mark.parametrize(
    ("top", "edges"),
    [
        ({"a": {"b": 2}, "b": {"a": 2, "c": 0.5}, "c": {"b": 0.5}}, "a b *2 | b c *1/2"),
        ({"a": {"b": 2, "c": 3}, "b": {"c": 4}, "c": {}}, "a b *2 | a c *3 | b c *4"),
        ({"a": {"b": 2}, "b": {"a": 3}}, "a > b *2 | b > a *3"),
        ({"a": {"b": {"weight": 2}}, "b": {"a": {"weight": 3}}}, "a > b *2 | b > a *3"),
        ({"e1": {"ann": 0.5, "bo": 0.5}, "e2": {"bo": 2, "cy": 3}}, "ann bo | bo cy"),
        ({"tea": [1, 2, 0.5], "soup": [2, 3, 4]}, "1 2 *1/2 | 2 3 *4"),
        ({"von": [1, 1, 2, 3], "nach": [2, 3, 3, 4]}, "1 2 | 1 3 | 2 3 | 3 4"),
        ({"von": [*"abc"], "nach": [*"bca"], "Wert": [1.5, 2, 3]}, "a b *3/2 | b c *2 | c a *3"),
    ],
)
def test_the_numbers_in_json_objects_are_not_taken_for_vertices(saved, top, edges):
    assert spelled(readings(saved("a.json", json.dumps(top)))[0]) == edges


@pytest.mark.parametrize("kind", ["gml", "graphml", "gexf", "pajek"])
@pytest.mark.parametrize("graph_class", ["MultiGraph", "MultiDiGraph"])
def test_a_graph_is_read_as_networkx_reads_it_but_without_it(
    tmp_path, monkeypatch, kind, graph_class
):
    nx, rng, path = pytest.importorskip("networkx"), random.Random(0), tmp_path / "a"
    graph = getattr(nx, graph_class)()
    graph.add_weighted_edges_from((*rng.choices("abcde", k=2), rng.random()) for _ in range(20))
    getattr(nx, f"write_{kind}")(graph, path)
    expected = spelled(read(getattr(nx, f"read_{kind}")(path))[0])
    monkeypatch.setitem(sys.modules, "networkx", None)
    found = read(path)[0]
    assert sorted(found.weights.floats()) == sorted(w for *_, w in graph.edges(data="weight"))
    assert re.sub(r" \*\S+", "", spelled(found)) == re.sub(r" \*\S+", "", expected)


def test_a_metis_graph_must_be_symmetric(saved):
    with pytest.raises(InputError, match="both its ends"):
        read(saved("a.graph", "3 2\n2\n3 1\n1\n"))


@pytest.mark.parametrize(
    ("module", "content"),
    [("pyarrow", b"PAR1\x15"), ("scipy.io", b"MATLAB 5.0 MAT-file")],
)
def test_a_missing_library_is_named_with_its_extra(saved, monkeypatch, module, content):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InputError, match=r"pip install 'hypercert\[formats\]'"):
        read(saved("a", content))


def workbook(path, **sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_sheets(cli, tmp_path):
    about, links, loads = [["Made in the lab"]], [["a", "b"], ["b", "c"]], [["a", 0.1], ["c", -0.1]]
    assert spelled(read(workbook(tmp_path / "a.xlsx", about=about, links=links))[0]) == "a b | b c"
    path = workbook(tmp_path / "b.xlsx", links=links, loads=loads)
    assert "give --sheet links or --sheet loads" in cli("info", path).err
    result = cli(
        "convert", path, "--sheet", 1, "--demand", path, "--side-sheet", "Loads", "-o", "-"
    )
    assert '"demand": {"over":10,"values":[1,0,-1]}' in result.out


def test_a_formula_with_no_result_is_not_an_empty_cell(tmp_path):
    with pytest.raises(InputError, match="formula in C1"):
        read(workbook(tmp_path / "a.xlsx", edges=[[1, 2, "=B1+1"], [2, 3]]))


def test_matlab_variables(tmp_path):
    savemat = pytest.importorskip("scipy.io").savemat
    cells = np.empty(2, object)
    cells[:] = [np.array([1.0, 2, 3]), np.array([3.0, 4])]
    savemat(path := tmp_path / "a.mat", {"E": cells, "Problem": {"A": np.array([[1, 0, 1]] * 2)}})
    with pytest.raises(InputError, match=r"--sheet E or --sheet Problem\.A"):
        read(path)
    assert spelled(read(path, sheet="E")[0]) == "1 2 3 | 3 4"
    assert spelled(read(path, sheet="Problem.A")[0]) == "1 3 | 1 3"


@pytest.mark.parametrize("kind", ["mat", "npz", "feather"])
def test_a_container_keeps_the_limit_on_unpacked_size(saved, kind):
    file, zeros = io.BytesIO(), np.zeros(3_000_000)
    if kind == "mat":
        pytest.importorskip("scipy.io").savemat(file, {"b": zeros}, do_compression=True)
    elif kind == "npz":
        np.savez_compressed(file, zeros)
    else:
        pytest.importorskip("pandas").DataFrame({"b": zeros}).to_feather(file, compression="zstd")
    with pytest.raises(LimitError, match="times its size"):
        read_values(saved("b", file.getvalue()), Hypergraph(1, []), missing_is_zero=True)


def test_a_damaged_matlab_file_cannot_crash_us(fixtures, saved):
    data = bytearray((fixtures / "misread/binary-blamed-on-encoding/H.mat").read_bytes())
    data[176] = 0  # A type of element for which SciPy 1.17 follows a null pointer.
    with pytest.raises(InputError, match=r"not a valid \.mat file"):
        read(saved("a.mat", bytes(data)))


def test_each_of_several_graphml_graphs_can_be_chosen(saved):
    second = (
        '<graph id="H" edgedefault="undirected"><edge source="c" target="d"/></graph></graphml>'
    )
    path = saved(
        "a.graphml", GRAPHML.replace("<graph ", '<graph id="G" ').replace("</graphml>", second)
    )
    with pytest.raises(InputError, match="2 graphs; give --sheet G or --sheet H"):
        read(path)
    assert spelled(read(path, sheet="H")[0]) == "c d *1/10"


@pytest.mark.parametrize("kind", ["gexf", "graphml"])
def test_labels_replace_only_ids_that_count(tmp_path, kind):
    nx, path = pytest.importorskip("networkx"), tmp_path / f"a.{kind}"
    for ids, labels, names in (
        ((0, 1), ("Ann", "Bo"), ["Ann", "Bo"]),
        ((0, 1), ("red", "red"), [0, 1]),
        ((0, 1), ("1", "0"), [0, 1]),
        ("ab", ("Ann", "Bo"), ["a", "b"]),
    ):
        graph = nx.Graph([tuple(ids)])
        nx.set_node_attributes(graph, dict(zip(ids, labels, strict=True)), "label")
        getattr(nx, f"write_{kind}")(graph, path)
        assert list(read(path)[0].names) == names
