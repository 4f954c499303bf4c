"""Writers of hypergraphs. Each gives the path, or None if another input has the same bytes."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import xgi
from scipy import io, sparse

from .saving import save_frame, save_rows

OF_EDGES = []
NUMBERS = ["from 0", "from 1"]


def of_edges(graph=False, weighted=False, names=None, undecidable=""):
    """``undecidable`` says why the right reading need not be the first that is offered."""

    def register(writer):
        writer.graph, writer.weighted, writer.names = graph, weighted, names
        writer.undecidable = undecidable
        OF_EDGES.append(writer)
        return writer

    return register


@of_edges(weighted=True)
def pin_table(rng, stem, names, edges, weights):
    ids = rng.choice([str, int, "e{}".format])
    rows = [(ids(e), v, weights[e]) for e, edge in enumerate(edges) for v in edge]
    e, v = rng.choice(
        [
            ("edge", "vertex"),
            ("Edge ID", "Node ID"),
            ("paper", "author"),
            ("group", "member"),
            ("lot", "part"),
        ]
    )
    frame = pd.DataFrame(
        rng.choice([rows, rng.sample(rows, len(rows))]),
        columns=[e, v, rng.choice(["weight", "n"]) if e != "edge" and e != "Edge ID" else "weight"],
    )
    return save_frame(rng, stem, rng.choice([frame, frame[[v, e, frame.columns[2]]]]))


@of_edges()
def unweighted_pin_table(rng, stem, names, edges, weights):
    frame = pd.DataFrame([(f"p{e}", v) for e, edge in enumerate(edges) for v in edge])
    frame.columns = rng.choice([("hyperedge", "node"), ("movie", "actor"), ("lot", "part")])
    if rng.random() < 0.3:
        frame["year"] = 2020 + frame.index % 3
    return save_frame(rng, stem, frame)


@of_edges(graph=True, weighted=True)
def two_ends(rng, stem, names, edges, weights):
    ends = rng.choice(
        [
            ("source", "target"),
            ("from", "to"),
            ("u", "v"),
            ("node1", "node2"),
            ("Gene A", "Gene B"),
            ("left", "right"),
        ]
    )
    frame = pd.DataFrame(edges, columns=ends)
    if ends[0] in ("source", "from") and rng.random() < 0.5:
        frame = frame.assign(Type="Undirected", Id=frame.index, Label=None)
    frame[rng.choice(["weight", "Weight", "value", "strength"])] = weights
    return save_frame(rng, stem, frame)


@of_edges()
def padded_rows(rng, stem, names, edges, weights):
    frame, heading = pd.DataFrame(edges), rng.choice([None, None, "V{}", "member_{}"])
    if heading:
        frame.columns = [heading.format(c + 1) for c in frame.columns]
    index, header = rng.choice([(True, True), (False, True), (False, False)])
    if not (heading or index) and all(map(pd.api.types.is_integer_dtype, frame.dtypes)):
        header = False  # Above integers, 0,1,2 is an edge.
    # A workbook has no floats such as 3.0, by which to tell that header from an edge.
    floats = header and not (heading or index) and type(names[0]) is int
    return save_frame(rng, stem, frame, index, header, "ccccccpfj" + "x" * (not floats))


@of_edges(weighted=True)
def lists_in_cells(rng, stem, names, edges, weights):
    joined = [lambda edge, mark=mark: mark.join(map(str, edge)) for mark in (";", ", ", "|")]
    cell = rng.choice([list, list, tuple, set, np.array, *joined])
    frame = pd.DataFrame(
        {rng.choice(["members", "nodes", "authors"]): map(cell, edges), "weight": weights}
    )
    return save_frame(rng, stem, frame, kinds="ccccxj" + "pf" * (cell is list))


@of_edges()
def series_of_lists(rng, stem, names, edges, weights):
    series = pd.Series(
        list(map(rng.choice([list, set, tuple]), edges)), name=rng.choice([None, "pins", "who"])
    )
    index, header = rng.random() < 0.5, rng.random() < 0.7
    return save_frame(rng, stem, series, index, header, kinds="ccx")


@of_edges(undecidable="a matrix with no heading in its corner does not say which way round it is")
def crosstab(rng, stem, names, edges, weights):
    pins = pd.DataFrame(
        [(f"e{e:02}", v) for e, edge in enumerate(edges) for v in edge],
        columns=rng.choice([["paper", "author"], ["edges", "nodes"]]),
    )
    frame = pd.crosstab(*(pins.iloc[:, c] for c in rng.choice([(0, 1), (1, 0)])))
    frame = rng.choice([frame, frame.rename_axis(None), frame.astype(float), frame.astype(bool)])
    return save_frame(rng, stem, frame, index=True, kinds="ccccxp")


def as_graph(names, edges, weights):
    graph = nx.Graph()
    graph.add_nodes_from(names)
    graph.add_weighted_edges_from((u, v, w) for (u, v), w in zip(edges, weights, strict=True))
    return graph


@of_edges(graph=True, weighted=True)
def networkx_files(rng, stem, names, edges, weights):
    graph = as_graph(names, edges, weights)
    kind = rng.choice(["gml", "graphml", "gexf", "pajek", "edgelist", "weighted_edgelist"])
    if kind == "weighted_edgelist" and type(weights[0]) is int and type(names[0]) is int:
        return None  # Integer weights beside integer ids are pins.
    if kind == "weighted_edgelist" and len(set(weights)) == 1:
        return None  # So is the centre of a star.
    options = {"delimiter": rng.choice(" ,\t")} if "edgelist" in kind else {}
    getattr(nx, f"write_{kind}")(
        graph, path := stem.with_suffix(rng.choice([".txt", f".{kind}", ".gz"])), **options
    )
    return path


@of_edges(graph=True, weighted=True)
def networkx_as_data(rng, stem, names, edges, weights):
    graph, path = as_graph(names, edges, weights), stem.with_suffix(".json")
    if rng.random() < 0.5:
        return save_frame(rng, stem, nx.to_pandas_adjacency(graph), index=True, kinds="cccxp")
    data = rng.choice(
        [
            nx.node_link_data(graph, edges="links"),
            nx.node_link_data(graph, edges="edges"),
            list(graph.edges(data=True)),
            nx.to_dict_of_dicts(graph),
        ]
    )
    path.write_text(json.dumps(data))
    return path


@of_edges(graph=True)
def networkx_neighbours(rng, stem, names, edges, weights):
    graph = as_graph(names, edges, weights)
    if rng.random() < 0.5:
        nx.write_adjlist(graph, path := stem.with_suffix(rng.choice([".txt", ".adjlist"])))
    else:
        (path := stem.with_suffix(".json")).write_text(json.dumps(nx.to_dict_of_lists(graph)))
    return path


@of_edges(graph=True, weighted=True, names=NUMBERS)
def numpy_triples(rng, stem, names, edges, weights):
    header = rng.choice(["", "source target weight"])
    if not header and all(w == int(w) for w in weights):
        return None
    rows, mark = np.column_stack((edges, weights)), rng.choice(" ,\t")
    if not header and rng.random() < 0.3:
        np.save(path := stem.with_suffix(".npy"), rows)
    else:
        options = {"fmt": rng.choice(["%.18e", "%g", "%.3f"]), "comments": rng.choice(["# ", ""])}
        np.savetxt(
            path := stem.with_suffix(".txt"),
            rows,
            delimiter=mark,
            header=header.replace(" ", mark),
            **options,
        )
    return path


@of_edges(names=NUMBERS, undecidable="three ids saved as floats are like two ids and a weight")
def numpy_padded(rng, stem, names, edges, weights):
    pad, width = rng.choice([-1, np.nan]), max(map(len, edges))
    rows = np.array([edge + [pad] * (width - len(edge)) for edge in edges])
    if rng.random() < 0.3:
        np.save(path := stem.with_suffix(".npy"), rows)
    else:
        np.savetxt(
            path := stem.with_suffix(".txt"), rows, rng.choice(["%.18e", "%g"]), rng.choice(" ,")
        )
    return path


@of_edges(names=["from 0"], undecidable="a bare matrix does not say which way round it is")
def numpy_matrix(rng, stem, names, edges, weights):
    matrix = np.array([[v in edge for v in names] for edge in edges], rng.choice([int, float]))
    if rng.random() < 0.3:
        sparse.save_npz(
            path := stem.with_suffix(".npz"),
            rng.choice([sparse.csr_array, sparse.coo_matrix])(matrix),
        )
    else:
        np.savetxt(
            path := stem.with_suffix(".txt"),
            rng.choice([matrix, matrix.T]),
            rng.choice(["%.18e", "%d"]),
        )
    return path


@of_edges(names=["from 1"])
def scipy_matrix(rng, stem, names, edges, weights):
    matrix = np.array([[v in edge for v in names] for edge in edges], rng.choice([int, float]))
    matrix = rng.choice([np.array, sparse.csc_array])(matrix)
    if rng.random() < 0.5:
        io.savemat(
            path := stem.with_suffix(".mat"), {"H": matrix}, do_compression=rng.random() < 0.5
        )
    else:
        io.mmwrite(path := stem.with_suffix(".mtx"), matrix)
    return path


@of_edges(weighted=True)
def xgi_json(rng, stem, names, edges, weights):
    graph = xgi.Hypergraph([(edge, {"weight": w}) for edge, w in zip(edges, weights, strict=True)])
    path = stem.with_suffix(".json")
    path.write_text(json.dumps(rng.choice([xgi.to_hif_dict, xgi.to_hypergraph_dict])(graph)))
    return path


@of_edges()
def xgi_tables(rng, stem, names, edges, weights):
    graph = xgi.Hypergraph(edges)
    if rng.random() < 0.5:
        return save_frame(rng, stem, xgi.to_bipartite_pandas_dataframe(graph))
    xgi.write_edgelist(graph, path := stem.with_suffix(".txt"), delimiter=rng.choice(" ,\t"))
    return path


@of_edges()
def plain_json(rng, stem, names, edges, weights):
    data = rng.choice(
        [
            edges,
            {f"e{e}": edge for e, edge in enumerate(edges)},
            dict(enumerate(edges)),
            {"edges": edges},
        ]
    )
    (path := stem.with_suffix(rng.choice([".json", ".txt"]))).write_text(
        json.dumps(data, indent=rng.choice([None, 1]))
    )
    return path


@of_edges()
def workbook(rng, stem, names, edges, weights):
    pins = [["Edge", "Vertex"], *([e, v] for e, edge in enumerate(edges) for v in edge)]
    return save_rows(rng, stem, rng.choice([edges, pins]))
