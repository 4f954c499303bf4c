"""Telling a least cut from other problems, and a set from other answers."""

from certify import Problem, Vector


def is_cut(problem: Problem) -> bool:
    """Whether P is cut(S) − s(S) at the x that is 1 on S, and every bound is 0 or 1."""
    bounds = problem.at_least.value, problem.at_most.value
    return problem.cost == "linear" and not problem.massive.any() and all(map(is_set, bounds))


def is_set(x: Vector) -> bool:
    return bool(((x.numerators == 0) | (x.numerators == x.denominator)).all())
