"""Writers of values and of labels. Each gives the path."""

import numpy as np
import pandas as pd
from scipy import io, sparse

from .saving import save_frame, save_rows

OF_VALUES, OF_LABELS = [], []


def listed_in(*lists):
    def register(writer):
        for writers in lists:
            writers.append(writer)
        return writer

    return register


@listed_in(OF_VALUES, OF_LABELS)
def series_by_name(rng, stem, names, values):
    series = pd.Series(values, names, name=rng.choice([None, "value", "found"])).sample(
        frac=1, random_state=1
    )
    return save_frame(
        rng, stem, series.rename_axis(rng.choice([None, "node", "bus"])), True, rng.random() < 0.7
    )


@listed_in(OF_VALUES, OF_LABELS)
def series_in_order(rng, stem, names, values):
    series, index = (
        pd.Series(values, name=rng.choice([None, None, "value", "found"])),
        rng.random() < 0.5,
    )
    return save_frame(
        rng,
        stem,
        series,
        index,
        index or rng.random() < 0.7,
        "cccccpf" + "x" * (None not in values),
    )


@listed_in(OF_VALUES, OF_LABELS)
def frame_by_name(rng, stem, names, values):
    columns = rng.choice([["name", "value"], ["bus", "load"], ["Node", "Found"], None])
    frame = pd.DataFrame(list(zip(names, values, strict=True)), columns=columns)
    return save_frame(rng, stem, frame.sample(frac=1, random_state=2).reset_index(drop=True))


@listed_in(OF_VALUES, OF_LABELS)
def rows_by_name(rng, stem, names, values):
    rows = list(zip(names, values, strict=True))
    return save_rows(rng, stem, [["Vertex", "Value"]] * rng.randint(0, 1) + rows)


@listed_in(OF_VALUES)
def numpy_vector(rng, stem, names, values):
    vector = np.array(values).reshape(rng.choice([(-1,), (-1, 1), (1, -1)]))
    kind = rng.choice([".txt", ".txt", ".npy", ".npz", ".mat", ".mtx", ".mtx"])
    path = stem.with_suffix(kind)
    if kind == ".txt":
        np.savetxt(path, vector, delimiter=rng.choice(" ,"), header=rng.choice(["", "x"]))
    elif kind == ".mtx":
        io.mmwrite(path, rng.choice([np.array, sparse.coo_array])(np.atleast_2d(vector)))
    else:
        {".npy": np.save, ".npz": np.savez, ".mat": lambda p, v: io.savemat(p, {"b": v})}[kind](
            path, vector
        )
    return path
