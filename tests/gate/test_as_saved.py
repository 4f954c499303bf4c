"""x and η as pandas, NumPy and SciPy really write them."""

import json

import numpy as np
import pandas
import pytest
from scipy import io, sparse

import certify

from .by_hand import CHAIN, CHAIN_ETA, CHAIN_X
from .test_judging import dense

VECTOR_WRITERS = {
    "series.csv": lambda v, path: pandas.Series(v).to_csv(path),
    "header-0.csv": lambda v, path: pandas.Series(v).to_csv(path, index=False),
    "no-header.csv": lambda v, path: pandas.Series(v).to_csv(path, header=False),
    "named.csv": lambda v, path: pandas.DataFrame({"value": v}).to_csv(path, sep=";", decimal=","),
    "sheet.xlsx": lambda v, path: pandas.Series(v).to_excel(path),
    "header-0.xlsx": lambda v, path: pandas.Series(v).to_excel(path, index=False),
    "frame.parquet": lambda v, path: pandas.DataFrame({"value": v}).to_parquet(path),
    "savetxt.txt.gz": lambda v, path: np.savetxt(path, v, header="from my solver"),
    "vector.npy": lambda v, path: np.save(path, v),
    "column.mtx": lambda v, path: io.mmwrite(path, v[:, None]),
    "vector.mat": lambda v, path: io.savemat(path, {"v": v}),
}
PINS = pandas.DataFrame(
    {
        "edge": CHAIN.hypergraph.pin_edge,
        "vertex": CHAIN.hypergraph.pins,
        "value": np.concatenate(CHAIN_ETA),
    }
)
MATRIX = dense(CHAIN_ETA)
ETA_WRITERS = {
    "pins.csv": lambda path: PINS.to_csv(path),
    "pins.xlsx": lambda path: PINS.to_excel(path, index=False),
    "pins.parquet": lambda path: PINS.to_parquet(path),
    "reordered.csv": lambda path: PINS[["vertex", "value", "edge"]].to_csv(path, index=False),
    "extra.csv": lambda path: PINS.assign(note="fine").to_csv(path, index=False),
    "triples.txt": lambda path: np.savetxt(path, PINS.to_numpy()),
    "matrix.csv": lambda path: pandas.DataFrame(MATRIX).to_csv(path),
    "no-index.csv": lambda path: pandas.DataFrame(MATRIX).to_csv(path, index=False),
    "ragged.csv": lambda path: pandas.DataFrame(map(pandas.Series, CHAIN_ETA)).to_csv(
        path, index=False
    ),
    "matrix.npy": lambda path: np.save(path, MATRIX),
    "sparse.npz": lambda path: sparse.save_npz(path, sparse.csr_array(MATRIX)),
    "sparse.mtx": lambda path: io.mmwrite(path, sparse.coo_array(MATRIX)),
}


@pytest.fixture
def judged(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    certify.save(CHAIN, "p.json")
    np.save("x.npy", CHAIN_X)

    def run(x, eta):
        result = cli("gate", "p.json", "--x", x, "--eta", eta, "--json")
        found = json.loads(result.out)
        assert (result.code, found.get("eta"), found["gap"]) == (0, "good", "0"), found

    return run


@pytest.mark.parametrize("name", VECTOR_WRITERS)
def test_vectors(judged, name):
    VECTOR_WRITERS[name](np.array(CHAIN_X), f"x-{name}")
    VECTOR_WRITERS[name](np.concatenate(CHAIN_ETA), f"eta-{name}")
    judged(f"x-{name}", f"eta-{name}")


@pytest.mark.parametrize("name", ETA_WRITERS)
def test_tables_of_eta(judged, name):
    ETA_WRITERS[name](name)
    judged("x.npy", name)
