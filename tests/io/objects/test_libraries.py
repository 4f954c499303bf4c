"""The real libraries' objects, and the files that they write and read."""

from types import SimpleNamespace

import numpy as np
import pytest

import hypercert
from hypercert import MalformedError, Problem

from ..small import EDGES, UNWEIGHTED, WEIGHTED, WEIGHTS, named_edges, proved_optimum, read

ROWS = [(f"e{e}", v, WEIGHTS[e]) for e, edge in enumerate(EDGES) for v in edge]
# The two-pin edges from top to bottom carry the same flow, and so give the same optimum.
PAIRS = [(1, 2, 2), (3, 4, 0.5), (6, 5, 1), (1, 6, 3), (2, 5, 1.25)]


def assert_weighted(edges):
    assert proved_optimum(Problem(edges, WEIGHTED[0])) == WEIGHTED[1]


def assert_unweighted(edges):
    assert proved_optimum(Problem(edges, UNWEIGHTED[0])) == UNWEIGHTED[1]


@pytest.fixture
def our_hif(cli, samples, tmp_path):
    assert cli("convert", samples / "small.hgr", "-o", tmp_path / "ours.hif.json").code == 0
    return str(tmp_path / "ours.hif.json")


def test_xgi(tmp_path, our_hif):
    xgi = pytest.importorskip("xgi")
    graph = xgi.Hypergraph([(edge, {"weight": w}) for edge, w in zip(EDGES, WEIGHTS, strict=True)])
    assert_weighted(graph)
    assert_weighted(xgi.read_hif(our_hif))
    xgi.write_hif(graph, tmp_path / "a.json")
    assert_weighted(read(tmp_path / "a.json")[0])
    xgi.write_edgelist(graph, tmp_path / "a.txt")
    assert_unweighted(read(tmp_path / "a.txt")[0])
    xgi.write_bipartite_edgelist(graph, tmp_path / "b.txt")
    assert_unweighted(read(tmp_path / "b.txt", format="incidence", transpose=True)[0])
    assert_unweighted(xgi.to_bipartite_pandas_dataframe(graph))
    xgi.write_incidence_matrix(graph, tmp_path / "c.txt")
    with pytest.raises(MalformedError, match="--format matrix --transpose"):
        read(tmp_path / "c.txt")
    graph.add_node("alone")
    assert Problem(graph, {}).names[-1] == "alone"


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
def test_hypernetx(tmp_path, our_hif, monkeypatch):
    hnx = pytest.importorskip("hypernetx")
    edges = {f"e{e}": edge for e, edge in enumerate(EDGES)}
    weights = {f"e{e}": {"weight": weight} for e, weight in enumerate(WEIGHTS)}
    graph = hnx.Hypergraph(edges, edge_properties=weights)
    assert_weighted(graph)
    assert_unweighted(hnx.Hypergraph(edges))
    # HyperNetX downloads the schema on every call. The empty schema stands in for it.
    monkeypatch.setattr("requests.get", lambda _: SimpleNamespace(text="{}"))
    hnx.to_hif(graph, tmp_path / "a.json")
    assert_weighted(read(tmp_path / "a.json")[0])
    assert_weighted(hnx.from_hif(filename=our_hif))
    assert Problem(hnx.Hypergraph(), {}).n == 0
    with pytest.warns(UserWarning, match="1 incidence weight"):
        Problem(hnx.Hypergraph({"e": {"a": {"weight": 2}, "b": {"weight": 1}}}), {})


def test_networkx(tmp_path):
    nx = pytest.importorskip("networkx")
    graph = nx.Graph()
    graph.add_weighted_edges_from(PAIRS)
    assert_weighted(graph)
    assert_weighted(nx.MultiGraph(graph))
    nx.write_edgelist(graph, tmp_path / "a.edgelist")
    assert_weighted(read(tmp_path / "a.edgelist")[0])
    nx.write_weighted_edgelist(graph, tmp_path / "b.edgelist")
    assert_weighted(read(tmp_path / "b.edgelist", weight_column="last")[0])
    assert Problem(nx.MultiGraph([(0, 1), (0, 1), (1, 1)]), [1, -1]).edges == ((0, 1), (0, 1), (1,))
    with pytest.raises(MalformedError, match="which vertex has which value"):
        Problem(nx.Graph([(1, 0)]), [1, -1])


def test_scipy(tmp_path):
    from scipy import io, sparse

    dense = np.array([[int(v in edge) for v in range(1, 7)] for edge in EDGES])
    for kind in (sparse.csr_array, sparse.coo_matrix, sparse.dok_array):
        problem = Problem(kind(dense), list(WEIGHTED[0].values()), WEIGHTS)
        assert proved_optimum(problem, [5, 3, 4, 1, 0, 2]) == WEIGHTED[1]
    for matrix in (dense, sparse.coo_array(dense), sparse.coo_array(dense.astype(float))):
        io.mmwrite(tmp_path / "a.mtx", matrix)
        assert named_edges(read(tmp_path / "a.mtx")[0]) == EDGES
    with pytest.warns(UserWarning, match="other than 1"):
        Problem(sparse.csr_array(2 * dense), {})


def test_pandas(tmp_path):
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(ROWS, columns=["edge", "vertex", "weight"])
    assert_weighted(frame)
    assert_weighted(frame.set_index(["edge", "vertex"]))
    assert_unweighted(frame.groupby("edge")["vertex"].apply(list))
    for settings in ({}, {"index": False}, {"sep": ";", "decimal": ",", "encoding": "utf-16"}):
        frame.to_csv(tmp_path / "a.csv", **settings)
        demand = pd.Series(WEIGHTED[0]).iloc[::-1]
        demand.to_csv(tmp_path / "d.csv", **settings | {"index": True})
        for given in (demand, tmp_path / "d.csv"):
            assert proved_optimum(hypercert.read_problem(tmp_path / "a.csv", given)) == WEIGHTED[1]
    pd.DataFrame(map(pd.Series, EDGES)).to_csv(tmp_path / "b.csv")
    assert named_edges(read(tmp_path / "b.csv", weight_column="none")[0]) == EDGES
    with pytest.raises(MalformedError, match="columns='edge=0,vertex=1,weight=2'"):
        Problem(pd.DataFrame(ROWS), {})
    with pytest.raises(MalformedError, match="another weight"):
        Problem(frame.assign(weight=range(1, 13)), {})
    with pytest.raises(MalformedError, match="repeated"):
        Problem(frame, pd.Series([1, -1], index=[2, 2]))


@pytest.mark.parametrize(
    "names", [["[a]", "[b]"], [(0, 1), (0, 2)], [frozenset("a"), "Bo Kim"], []]
)
def test_in_a_frame_of_pins_any_hashable_is_one_name(names):
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"edge": range(len(names)), "vertex": names})
    assert named_edges(Problem(frame, {}).hypergraph) == [[name] for name in names]
