"""One small network, as publishers and tools lay theirs out. None may be misread in silence."""

from collections import Counter
from fractions import Fraction

import pytest

from hypercert import Directed, InputError

from ..questions import readings
from ..small import read

PAIRS = [(1, 2), (1, 3), (2, 3), (2, 5), (3, 4), (4, 5), (4, 6), (5, 7), (6, 7), (1, 7)]
GROUPS = [(1, 2, 3), (3, 4), (2, 4, 5, 6), (1, 6), (5, 6, 7), (2, 7)]
COUNTS = [4, 2, 10, 1, 2, 3, 12, 1, 5, 2]
NAMES = dict(enumerate(["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus"], 1))

# The lines above the rows, and a row. Its ends are the numbers u and v or the names U and V, and
# its weight the count w or the decimal d (D with a comma). Row i has the time t and the rating r.
GRAPHS = {
    "SNAP": ("# Undirected graph: a.txt\n# Nodes: 7 Edges: 10\n# FromNodeId\tToNodeId", "{u}\t{v}"),
    "SNAP, temporal": ("", "{u} {v} {t}"),
    "SNAP, signed": ("# FromNodeId\tToNodeId\tSign", "{u}\t{v}\t{sign}"),
    "SNAP, trust ratings": ("", "{u},{v},{r},{t}.72836"),
    "SNAP, social circles": ("id_1,id_2", "{u},{v}"),
    "SNAP, hyperlinks": (
        "SOURCE_SUB\tTARGET_SUB\tPOST_ID\tTIMESTAMP",
        "{U}\t{V}\t1u{i}\t{day} 16:39",
    ),
    "KONECT": ("% sym positive\n% 10 7 7", "{u} {v} {w}"),
    "KONECT, temporal": ("% sym positive", "{u} {v}  {w} {t}"),
    "Network Repository": ("", "{u},{v},{d}"),
    "Network Repository, counts": ("7 7 10", "{u} {v}"),
    "SocioPatterns": ("", "{t}\t{u}\t{v}\t2BIO1\tMP*"),
    "SocioPatterns, seconds": ("", "{tick} {u} {v}"),
    "Netzschleuder": ("# source, target, weight", "{u},{v},{w}"),
    "Copenhagen": ("# timestamp,user_a,user_b,rssi", "{tick},{u},{v},-8{i}"),
    "Gephi": ("Source,Target,Type,Id,Label,timeset,Weight", "{U},{V},Undirected,{i},,,{w}"),
    "Cytoscape": ("", "{U}\tpp\t{V}"),
    "STRING": ("protein1 protein2 combined_score", "9606.{U} 9606.{V} {w}"),
    "STRING, export": ("#node1\tnode2\tcombined_score", "{U}\t{V}\t{d}"),
    "BioGRID": ("#Interaction ID\tSymbol A\tSymbol B\tSystem", "10{i}\t{U}\t{V}\tTwo-hybrid"),
    "triples": ("", "{U}\t{verb}\t{V}"),
    "igraph, ncol": ("", "{U} {V} {w}"),
    "R, write.table": ('"from" "to" "weight"', '"{n}" "{U}" "{V}" {w}'),
    "R, write.table, no quotes": ("from to", "{n} {U} {V}"),
    "R, write.csv": ('"","V1","V2"', '"{n}",{u},{v}'),
    "R, write.csv2": ('"";"von";"nach";"Gewicht"', '"{n}";"{U}";"{V}";{D}'),
    "R, print": ("   from  to weight", "{n:<3} {U:>3} {V:>3} {d:>6}"),
    "pandas": (",source,target,weight", "{i},{u},{v},{d}"),
    "pandas, no header": ("", "{i},{u},{v}"),
    "pandas, saved twice": (",Unnamed: 0,a,b", "{i},{i},{U},{V}"),
    "Excel, French": ("Départ;Arrivée;Durée", "{U};{V};{D}"),
    "Excel, Spanish": ("Red de contactos;;\n;;\nOrigen;Destino;Peso", "{U};{V};{w}"),
    "Excel, Russian": ("Откуда;Куда", "{U};{V}"),
    "Excel, Japanese": ("始点,終点,重み", "{u},{v},{d}"),
    "Excel, a date first": ("Datum;Absender;Empfänger", "0{u}.03.2021;{U};{V}"),
    "Neo4j": (":START_ID,:END_ID,:TYPE", "{u},{v},KNOWS"),
    "SQLite": ("", "{U}|{V}|{d}"),
    "MATPOWER": ("fbus\ttbus\tstatus", "{u}\t{v}\tin"),
    "a contest": ("7 10", "{u} {v} {d}"),
    "a contest, with a source and a sink": ("7 10 1 7", "{u} {v} {w}"),
    "pandas, printed": ("   source  target", "{i:<3} {u:>5} {v:>7}"),
    "Mathematica": ("", "{U} <-> {V}"),
    "short integer weights": ("", "{u} {v} {w}"),
    "a few remarks": ("", "{u},{v},{remark}"),
    "a few remarks, and weights": ("", "{U},{V},{remark},{d}"),
    "a weight first": ("", "{d} {U} {V}"),
}
# The same for groups. A row has all the pins, joined by a mark, or else the one pin u or U.
HYPERGRAPHS = {
    "FIMI": ("", "{pins} ", " "),
    "SPMF": ("", "{pins} -1", " "),
    "a closing 0": ("", "{pins} 0", " "),
    "OR-Library": ("", "{size} {pins}", " "),
    "OR-Library, with counts": ("7 6", "{size} {pins}", " "),
    "sizes and names": ("", "{size},{PINS}", ","),
    "baskets": ("", "{PINS}", ","),
    "baskets with ids": ("", "T10{i},{PINS}", ","),
    "baskets in a cell": ("Bon;Artikel", "{n};{PINS}", ", "),
    "Scopus": ("Authors,Title,Year", '"{PINS}",On topic {i},202{i}', "; "),
    "MovieLens, genres": ("movieId,title,genres", "{n},Film {i} (199{i}),{PINS}", "|"),
    "CORUM": ("ComplexID\tOrganism\tsubunits", "{n}\tHuman\t{PINS}", ";"),
    "MSigDB": ("", "SET_{i}\thttp://example.org/{i}\t{PINS}", "\t"),
    "committees": ("", "Board {n}: {PINS}", ", "),
    "Instacart": ("order_id,product_id,add_to_cart_order,reordered", "{n},{u},{k},{odd}", None),
    "MovieLens, ratings": ("userId,movieId,rating,timestamp", "{n},{u},{k}.5,96498{i}{k}03", None),
    "IMDb": ("tconst\tordering\tnconst\tcategory", "tt000{n}\t{k}\t{U}\tactor", None),
    "arules": ("transactionID,item", "{n},{U}", None),
    "a join table": ("Kurs;Teilnehmer", "K-{n};{U}", None),
    "members first": ("Mitglied;Verein", "{U};Verein {n}", None),
}
NO_LAYOUT = {
    "SPICE": "* divider\nV1 1 0 DC 10\nR1 1 2 1k\nR2 2 0 2.2k\nC1 2 0 10u\n.op\n.end",
    "BLIF": ".model top\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end",
    "ISCAS": "INPUT(G1)\nINPUT(G2)\nOUTPUT(G5)\nG4 = NAND(G1, G2)\nG5 = NOT(G4)",
    "Verilog": "module m (a, b, y);\ninput a, b;\noutput y;\nand g1 (y, a, b);\nendmodule",
    "TSPLIB": "NAME: a\nTYPE: TSP\nDIMENSION: 3\nNODE_COORD_SECTION\n1 5.5 7\n2 2.5 1\n3 4 8\nEOF",
    "SteinLib": "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nE 2 3 7\nEND\nEOF",
    "TNTP": "<NUMBER OF NODES> 3\n<END OF METADATA>\n~ init term cap ;\n1 2 25.9 ;\n2 3 23.4 ;",
    "gSpan": "t # 0\nv 0 2\nv 1 2\nv 2 3\ne 0 1 2\ne 1 2 2\nt # 1\nv 0 2",
    "LIBSVM": "+1 1:0.7 3:1 4:-0.3\n-1 2:0.5 3:0.1\n+1 1:0.2 2:1 4:0.9\n-1 3:0.4",
    "a web server's log": '10.0.0.1 - - [01/Jan/2021:10:00:01 +0000] "GET / HTTP/1.1" 200 512\n'
    "-- restarted --",
    "syslog": "Jan 1 10:00:01 web sshd[41]: Accepted key for ann\nJan 1 10:00:07 web cron[7]: done",
    "an INI file": "[graph]\nnodes = 7\nedges = 10\n[solver]\ntolerance = 1e-6",
    "OFF": "OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n3 0 1 2\n3 1 2 3",
    "IBM Quest": "1 1 3 11 8 6\n2 2 2 8 5\n3 3 4 2 6 10 1\n4 4 2 6 9\n5 5 4 12 5 6 3",
    "BibTeX's authors": "Ann and Bo\nBo and Cy and Di\nAnn and Ed and Flo and Gus\nCy and Ed",
    "a MATLAB script": "E = [\n1 2;\n1 3;\n2 3;\n2 5;\n3 4;\n4 5;\n4 6;\n];",
    "aligned names": "New York     Boston\nBoston       Los Angeles\nLos Angeles  Miami",
    "a point cloud": "0.12 0.55 1.3\n0.91 0.33 2.4\n0.47 0.81 0.7\n0.05 0.64 1.9",
}


def fields(i, edge):
    count = COUNTS[i]
    return {
        "i": i,
        "n": i + 1,
        "size": len(edge),
        "remark": {2: "checked", 5: "old", 6: "checked"}.get(i, ""),
        "w": count,
        "d": count / 4,
        "D": str(count / 4).replace(".", ","),
    } | {
        "t": 1289241911 + 977 * i,
        "tick": 140 + 20 * (i // 2),
        "day": f"2014-01-1{i}",
        "r": count % 7 - 3,
        "sign": 1 - count % 2 * 2,
        "verb": ("knows", "likes")[i % 2],
        **dict(zip("uv", edge, strict=False)),
        **dict(zip("UV", map(NAMES.get, edge), strict=False)),
    }


def content(graph):
    edges = (e.tail + e.head if isinstance(e, Directed) else e for e in graph.edges)
    pins = (frozenset(str(graph.names[v]).removeprefix("9606.") for v in edge) for edge in edges)
    return Counter(zip(pins, graph.weights, strict=True))


def expected(row, edges):
    name = NAMES.get if "{U" in row or "{PINS" in row else str
    unit = 1 if "{w" in row else Fraction(1, 4) if "{d}" in row.lower() or "{d:" in row else 0
    weights = (count * unit or 1 for count in COUNTS)
    return Counter(zip((frozenset(map(name, edge)) for edge in edges), weights, strict=False))


@pytest.mark.parametrize("publisher", GRAPHS)
def test_a_graph_is_read_rightly_or_that_reading_is_offered_first(saved, publisher):
    top, row = GRAPHS[publisher]
    rows = [row.format(**fields(i, edge)) for i, edge in enumerate(PAIRS)]
    path = saved("a.txt", "\n".join([top, *rows]).lstrip("\n"))
    assert content(readings(path)[0]) == expected(row, PAIRS)


@pytest.mark.parametrize(
    "top, row, bottom",
    [
        (" src | dst\n-----+-----", "{u:>4} | {v:>3}", "(10 rows)"),
        ("source,target,weight", "{U},{V},{w}", "Mean,,4.2"),
    ],
)
def test_a_last_line_that_is_no_edge_is_offered_as_a_footer(saved, top, row, bottom):
    rows = [row.format(**fields(i, edge)) for i, edge in enumerate(PAIRS)]
    path = saved("a.txt", "\n".join([top, *rows, bottom]))
    assert content(readings(path)[0]) == expected(row, PAIRS)


@pytest.mark.parametrize("publisher", HYPERGRAPHS)
def test_so_is_a_hypergraph(saved, publisher):
    top, row, mark = HYPERGRAPHS[publisher]
    rows = []
    for i, edge in enumerate(GROUPS):
        if mark:
            pins, names = mark.join(map(str, edge)), mark.join(map(NAMES.get, edge))
            rows.append(row.format(**fields(i, edge), pins=pins, PINS=names))
        else:
            rows += [row.format(**fields(i, [v]), k=k, odd=v % 2) for k, v in enumerate(edge, 1)]
    path = saved("a.txt", "\n".join([top, *rows]).lstrip("\n"))
    assert content(readings(path)[0]) == expected(row, GROUPS)


@pytest.mark.parametrize("row", ["{u} {pins}", "{u}: {pins}", "{U}\t{PINS}"])
def test_so_are_lists_of_neighbours(saved, row):
    rows = []
    for u in NAMES:
        others = [sum(pair) - u for pair in PAIRS if u in pair]
        pins, names = " ".join(map(str, others)), "\t".join(map(NAMES.get, others))
        rows.append(row.format(u=u, U=NAMES[u], pins=pins, PINS=names))
    assert content(readings(saved("a.txt", "\n".join(rows)))[0]) == expected(row, PAIRS)


@pytest.mark.parametrize("kind", NO_LAYOUT)
def test_other_text_is_not_read(saved, kind):
    with pytest.raises(InputError):
        read(saved("a.txt", NO_LAYOUT[kind] + "\n"))
