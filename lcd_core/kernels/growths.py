"""Many small growths in one call. A call from Python costs more than a small growth does."""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.boundary import grow_by_l
from lcd_core.kernels.fitness import grow_by_fitness, grow_by_m, grow_by_m_and_prune
from lcd_core.kernels.frontier import MOVE, Records
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import enlarged
from lcd_core.kernels.weighting import Weighting

BY_M, BY_M_AND_PRUNE, BY_FITNESS, BY_L = range(4)


@kernel
def _appended(store: Records, end: int, values: Records) -> Records:
    if end + len(values) > len(store):
        store = enlarged(store, end + len(values))
    for at in range(len(values)):
        store[end + at] = values[at]
    return store


@kernel
def grow_from_each(
    indptr: Counts,
    indices: Nodes,
    memory: Nodes,
    queries: Nodes,
    max_size: int,
    max_work: int,
    rule: int,
    alpha: float,
    weights: Weighting | None = None,
) -> tuple[Nodes, Records, Counts]:
    """All members and all moves, end to end, and a row for each query.

    A row holds where its members and its moves end, its work, and whether it met a bound.
    """
    all_members, all_moves = np.empty(1024, np.int32), np.empty(1024, MOVE)
    ledger = np.empty((len(queries), 4), np.int64)
    n_members = n_moves = int64(0)
    for at in range(len(queries)):
        if stopped():
            break
        arguments = indptr, indices, memory, queries[at : at + 1], max_size, max_work
        if rule == BY_M:
            members, moves, work, limited = grow_by_m(*arguments, weights)
        elif rule == BY_M_AND_PRUNE:
            members, moves, work, limited = grow_by_m_and_prune(*arguments, weights)
        elif rule == BY_FITNESS:
            members, moves, work, limited = grow_by_fitness(*arguments, alpha, weights)
        else:
            members, moves, work, limited = grow_by_l(*arguments, weights)
        all_members = _appended(all_members, n_members, members)
        all_moves = _appended(all_moves, n_moves, moves)
        n_members, n_moves = n_members + len(members), n_moves + len(moves)
        ledger[at, 0], ledger[at, 1] = n_members, n_moves
        ledger[at, 2], ledger[at, 3] = work, limited
    return all_members, all_moves, ledger
