"""A program written against a release keeps working."""

import hypercert

from .public_surface import breaks, parameters, surface


def test_nothing_that_was_released_is_lost(fixtures, monkeypatch):
    monkeypatch.chdir(fixtures.parent)
    recorded = set((fixtures / "public-surface.txt").read_text().splitlines())
    assert "hypercert solve(--pair) takes 2" in recorded
    assert breaks(recorded, surface()) == []


def test_only_a_change_that_a_caller_could_notice_counts():
    def lost(changed):
        return breaks(set(parameters("f", lambda a, b=1: 0)), set(parameters("f", changed)))

    assert lost(lambda a=0, b=1, *, c=2: 0) == []
    assert lost(lambda a, b=2: 0) == ["f(b) = 1"]
    assert lost(lambda a, *, b=1: 0) == ["f(b) at 1"]
    assert lost(lambda a, b=1, *, c: 0) == ["f(c) is required"]
    assert lost(lambda z=0, b=1: 0) == ["f(a) at 0", "f(a) by keyword"]


def test_every_public_name_resolves():
    assert all(getattr(hypercert, name).__doc__ for name in hypercert.__all__)
    assert not hasattr(hypercert, "engine")
