"""The public data sets, against the counts and the expectations published with them."""

import re
import warnings

import pytest

from hypercert import InputError
from hypercert._io import read_file
from hypercert._read_options import ReadOptions

from ..small import named_edges, read


def test_counts_are_those_of_the_sources_less_what_was_reported(data):
    pattern = r"(?m)^\| `(.*?)` .*\| (\d+) / (\d+) / (\d+)"
    rows = re.findall(pattern, (data / "SOURCES.md").read_text("utf-8"))
    assert len(rows) >= 19
    for name, *counts in rows:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            reading = read_file(data / name, ReadOptions(undirected="e-coli" in name))
        graph, dropped = reading.graph, reading.dropped
        edges, pins = graph.m + dropped["empty_edges"], len(graph.pins) + dropped["repeated_pins"]
        assert [graph.n, edges, pins] == list(map(int, counts)), name


FOUR = [{1, 3}, {1, 2, 4, 5}, {4, 5, 7}, {3, 6, 7}]


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("unweighted_hypergraph", [1, 1, 1, 1]),
        ("unweighted_hypergraph_duplicated_pins", [1, 1, 1, 1]),
        ("hypergraph_with_edge_weights", [4, 2, 3, 8]),
        ("hypergraph_with_node_weights", [1, 1, 1, 1]),
        ("hypergraph_with_node_and_edge_weights", [4, 2, 3, 8]),
    ],
)
def test_hmetis_cases(data, name, weights):
    graph, _ = read(data / f"hmetis-cases/mt-kahypar/{name}.hgr")
    assert (graph.n, list(map(set, named_edges(graph))), graph.weights) == (7, FOUR, weights)


def test_a_one_pin_edge_is_kept(data):
    graph, _ = read(data / "hmetis-cases/mt-kahypar/hypergraph_with_edge_weights_single_pin.hgr")
    assert (list(graph.sizes), graph.weights[1:]) == ([1, 4, 3, 3], [2, 3, 8])


NON_COMPLIANT = {
    "bad_edge_field": "unknown key 'test'",
    "bad_edge_without_id": "'edge' is missing",
    "bad_incidence_field": "unknown key 'test'",
    "bad_network_type": "network-type: expected",
    "bad_node_field": "unknown key 'test'",
    "bad_node_float": "an id is a string or an integer",
    "bad_node_without_id": "'node' is missing",
    "bad_top_level_field": "unknown key 'test'",
    "empty": "'incidences'",
    "extra_fields_with_direction": "unknown key 'extra_field'",
    "invalid_direction_value": "'head' or 'tail'",
    "metadata_as_list": "metadata: expected an object",
    "missing_required_field_incidence": "'node' is missing",
    "missing_required_fields_with_direction": "'edge' is missing",
    "single_incidence_with_direction_not_in_enum": "'head' or 'tail'",
    "single_incidence_with_weight_as_string": "'hello' is not a number",
}
REFUSED = {f"hif/non-compliant/{name}.json": reason for name, reason in NON_COMPLIANT.items()} | {
    "hmetis-cases/mt-kahypar/hypergraph_with_too_few_node_weights.hgr": "6 of 7 vertex weights",
    "hmetis-cases/mt-kahypar/hypergraph_id_overflow.hgr": "pin 4294967296",
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_for_the_right_reason(data, name):
    with pytest.raises(InputError, match=REFUSED[name]):
        read(data / name)


def test_compliant_hif_is_read(data):
    paths = sorted((data / "hif/compliant").glob("*.json"))
    assert len(paths) == 15
    for path in paths:
        graph, warned = read(path, undirected=True)
        assert ("simplicial" in "".join(warned)) == ('"asc"' in path.read_text())
        assert read(path)[0].m == graph.m * ('"direction"' not in path.read_text())  # one-sided
        assert len(graph.pins) == (not re.search(r'"incidences": \[\]', path.read_text()))
        assert ("incidence weight" in "".join(warned)) == ("with_weights" in path.name)


@pytest.mark.parametrize(
    ("name", "options", "counts"),
    [
        ("lp_afiro", {}, (51, 27, 102)),
        ("lp_afiro_structure", {"transpose": True}, (27, 51, 102)),
        ("karate", {}, (34, 34, 2 * 78)),
        ("karate", {"as_graph": True}, (34, 78, 2 * 78)),
        ("LFAT5", {}, (14, 14, 2 * 30 - 14)),
    ],
)
def test_matrices(data, name, options, counts):
    graph, _ = read(data / f"mtx/{name}.mtx", **options)
    assert (graph.n, graph.m, len(graph.pins)) == counts


@pytest.mark.parametrize("name", ["ibm01", "stereo_vision"])
@pytest.mark.parametrize("count", [40, 3000])
def test_the_triples_of_a_circuit_are_a_plain_list(data, saved, name, count):
    lines = (data / "hmetis" / f"{name}.hgr").read_text().splitlines()[1:]
    triples = [line for line in lines if len(line.split()) == 3][:count]
    assert list(read(saved("a.txt", "\n".join(triples)))[0].sizes) == [3] * len(triples)
