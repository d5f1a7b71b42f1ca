"""Clique percolation outward from one node, for (alpha, gamma)-OCS.

A clique here has k nodes and may miss `slack` edges, at most k - 2, so it is connected. Two are
adjacent if they share a face, a set of alpha nodes. The search goes from face to face.
"""

import numpy as np

from lcd_core.arrays import Counts, Nodes
from lcd_core.kernels.jit import int64, kernel, stopped
from lcd_core.kernels.primitives import enlarged, has_edge

_SEARCH_COST = 8
"""Looking up an edge or a face takes about as long as reading this many edges."""


@kernel
def _insert_sorted(keys: Counts, nodes: Nodes, size: int, key: int, node: int) -> None:
    while size and keys[size - 1] > key:
        keys[size], nodes[size] = keys[size - 1], nodes[size - 1]
        size -= 1
    keys[size], nodes[size] = key, node


@kernel
def cliques_around(
    indptr: Counts, indices: Nodes, base: Nodes, k: int, slack: int, max_work: int
) -> tuple[Nodes, int]:
    """The cliques that hold `base`, each sorted, end to end, some perhaps twice; and the work."""
    chosen, keys, found = np.empty(k, np.int32), np.empty(k, np.int64), np.empty(16 * k, np.int32)
    # With `size` nodes chosen, the next is sought among the neighbours of `anchors[size]`, which
    # are the chosen by rising degree. It must be adjacent to one of the first spare + 1.
    anchors = np.empty((k, k), np.int32)
    spare, anchor, edge = np.empty(k, np.int64), np.empty(k, np.int64), np.empty(k, np.int64)
    size, end, work = len(base), 0, 8 * _SEARCH_COST
    spare[size], anchor[size] = slack, -1
    for i in range(size):
        chosen[i] = base[i]
        for j in range(i):
            spare[size] -= not has_edge(indptr, indices, int64(base[i]), int64(base[j]))
    while size >= len(base) and work <= max_work and not stopped():
        if anchor[size] < 0:
            for i in range(size):
                node = int64(chosen[i])
                _insert_sorted(keys, anchors[size], i, indptr[node + 1] - indptr[node], node)
        if anchor[size] < 0 or edge[size] == indptr[anchors[size, anchor[size]] + 1]:
            anchor[size] += 1
            if anchor[size] > min(spare[size], size - 1):
                size -= 1
            else:
                edge[size] = indptr[anchors[size, anchor[size]]]
            continue
        node = int64(indices[edge[size]])
        edge[size] += 1
        # Nodes are added in rising order, but for those that only the newest one brought in reach.
        must_be_new = size > len(base) and node < chosen[size - 1]
        left = spare[size]
        for i in range(size):
            other = int64(anchors[size, i])
            work += _SEARCH_COST
            if node == other:
                left = -1
            elif i != anchor[size] and not has_edge(indptr, indices, other, node):
                left -= 1
            elif i < anchor[size] or (must_be_new and other != chosen[size - 1]):
                left = -1
            if left < 0:
                break
        if left < 0:
            continue
        chosen[size] = node
        if size + 1 < k:
            size += 1
            spare[size], anchor[size] = left, -1
            continue
        if end + k > len(found):
            found = enlarged(found, end + k)
        for i in range(k):
            _insert_sorted(keys, found[end:], i, int64(chosen[i]), int64(chosen[i]))
        end += k
        work += k * _SEARCH_COST
    return found[:end], work


@kernel
def _find_or_add(table: Nodes, faces: Nodes, alpha: int, face: int) -> int:
    """The number of the first face with the nodes of this one, in a hash table of 1 + numbers."""
    code = 0
    for i in range(alpha):
        code = (code + faces[face * alpha + i]) * 6364136223846793005
    place = (code >> 32) & (len(table) - 1)
    while table[place]:
        known, same = int64(table[place] - 1), True
        for i in range(alpha):
            same &= faces[known * alpha + i] == faces[face * alpha + i]
        if same:
            return known
        place = (place + 1) & (len(table) - 1)
    table[place] = face + 1
    return face


@kernel
def _root(parents: Nodes, face: int) -> int:
    while parents[face] != face:
        parents[face] = parents[parents[face]]
        face = int64(parents[face])
    return face


@kernel
def percolate(
    indptr: Counts,
    indices: Nodes,
    seen: Nodes,
    query: Nodes,
    k: int,
    slack: int,
    subsets: Nodes,
    max_size: int,
    max_work: int,
) -> tuple[Nodes, Nodes, Nodes, bool]:
    """All components of the query's cliques, breadth first, so that a bound cuts them off evenly.

    Each row of `subsets` picks one face from a clique. Returns the faces end to end, each one's
    component, the number of cliques in the chain that reached it, and whether a bound was met.
    """
    n_subsets, alpha = subsets.shape
    room = 256
    faces, table = np.zeros(room * alpha, np.int32), np.zeros(2 * room, np.int32)
    parents, chains = np.zeros(room, np.int32), np.zeros(room, np.int32)
    n_faces, n_nodes, work, limited, current = int64(0), 0, 0, False, -1
    while current < n_faces and not limited:
        base = query if current < 0 else faces[current * alpha : (current + 1) * alpha]
        cliques, spent = cliques_around(indptr, indices, base, k, slack, max_work - work)
        work += spent
        for first in range(0, len(cliques), k):
            for at in range(first, first + k):
                n_nodes += 1 - seen[cliques[at]]
            if n_nodes > max_size or work > 2 * max_work or stopped():
                break
            work += n_subsets * alpha * _SEARCH_COST
            if n_faces + n_subsets > room:
                faces, table = enlarged(faces, room * alpha), np.zeros(4 * room, np.int32)
                parents, chains = enlarged(parents, room), enlarged(chains, room)
                room *= 2
                for face in range(n_faces):
                    _find_or_add(table, faces, alpha, face)
            root = -1
            for subset in range(n_subsets):
                for i in range(alpha):
                    node = faces[n_faces * alpha + i] = cliques[first + subsets[subset, i]]
                    seen[node] = 1
                face = _find_or_add(table, faces, alpha, n_faces)
                if face == n_faces:
                    parents[face], chains[face] = face, 1 if current < 0 else chains[current] + 1
                    n_faces += 1
                other = _root(parents, face)
                root = other if root < 0 else root
                parents[max(root, other)] = root = min(root, other)
        limited = n_nodes > max_size or work > max_work or stopped()
        current += 1
    for face in range(n_faces):
        parents[face] = _root(parents, face)
    for node in faces[: n_faces * alpha]:
        seen[node] = 0
    return faces[: n_faces * alpha], parents[:n_faces], chains[:n_faces], limited
