"""Measurements are no categories until they are put into bins."""

import numpy as np
import pytest

import hypercert


def test_unbinned_measurements_give_a_warning():
    measured = np.random.default_rng(0).random((40, 3))
    with pytest.warns(UserWarning, match="in 3 columns of 3.*bins"):
        assert hypercert.from_table(measured).m == 120
    with pytest.warns(UserWarning, match="in 1 column of 2"):
        hypercert.from_table({"size": measured[:, 0], "large": measured[:, 1] > 0.5})


@pytest.mark.filterwarnings("error")
def test_binned_measurements_give_none():
    assert hypercert.from_table(np.random.default_rng(0).integers(4, size=(40, 3))).m == 12
