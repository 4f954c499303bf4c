"""The applications' part of the long run."""

import numpy as np
from gmpy2 import mpq

from hypercert._apps.clusters import working_set

from .applications import cases, outcome


def test_a_slice_of_the_long_run():
    assert {outcome(*case[1:]) for case in cases(range(4), 1500)} == {"certified"}


def test_a_working_set_that_creeps_is_a_finding(monkeypatch):
    problem, mode = next(cases([0], 1500))[1], {"seeds": [250], "size": 100}
    assert outcome(problem, mode) == "certified"
    monkeypatch.setattr(working_set, "likely_reach", lambda graph, diffusion: np.zeros(0, int))
    monkeypatch.setattr(working_set, "_MOST_GROWTH", mpq(0))
    assert "20 times the pins" in outcome(problem, mode)
