"""Memory is used again only when nothing refers to it."""

import numpy as np

from hypercert_solver.kernels import Workspace

COUNT = 2**20


def address(array):
    return array.ctypes.data


def test_a_block_is_lent_again_only_once_every_view_of_it_has_died():
    workspace = Workspace()
    three = [workspace.empty(COUNT) for _ in range(3)]
    del three
    first = workspace.empty(COUNT)
    place, view = address(first), first[5:].view(np.int64)[:9]
    del first
    second = workspace.empty(2 * COUNT, np.uint32)
    assert address(second) == place + 8 * COUNT and not np.shares_memory(second, view)
    del view
    assert not np.shares_memory(workspace.empty(COUNT), second)
    del second
    assert address(workspace.empty(COUNT)) == place


def test_an_array_outlives_the_release_of_its_block():
    workspace = Workspace()
    workspace.empty(COUNT)
    kept = workspace.empty(COUNT)
    kept[:] = 7
    workspace.release()
    for _ in range(2):
        workspace.empty(COUNT)[:] = 0
    assert (kept == 7).all()
