"""The measures of one query, from sizes alone. They run as plain Python, and kernels call them too.

`found` and `true` are the communities' sizes, and `shared[i][j]` is what found community i shares
with true community j.
"""

from math import log
from typing import Any

from numba.extending import register_jitable


@register_jitable
def best_matches(found: Any, true: Any, shared: Any) -> tuple[float, float, float, float]:
    """Precision, recall, and the mean best Jaccard index of the found and of the true ones."""
    n_found, n_true = len(found), len(true)
    precision = recall = found_jaccard = true_jaccard = 0.0
    if n_found == 0 or n_true == 0:
        return precision, recall, found_jaccard, true_jaccard
    for i in range(n_found):
        most, best = 0, 0.0
        for j in range(n_true):
            most = max(most, shared[i][j])
            best = max(best, _jaccard(found[i], true[j], shared[i][j]))
        precision += most / found[i]
        found_jaccard += best
    for j in range(n_true):
        most, best = 0, 0.0
        for i in range(n_found):
            most = max(most, shared[i][j])
            best = max(best, _jaccard(found[i], true[j], shared[i][j]))
        recall += most / true[j]
        true_jaccard += best
    return precision / n_found, recall / n_true, found_jaccard / n_found, true_jaccard / n_true


@register_jitable
def mean_best_nmi(found: Any, true: Any, shared: Any, n_nodes: int) -> float:
    total = 0.0
    for i in range(len(found)):
        best = 0.0
        for j in range(len(true)):
            best = max(best, _nmi(found[i], true[j], shared[i][j], n_nodes))
        total += best
    return total / max(len(found), 1)


@register_jitable
def _jaccard(found: int, true: int, both: int) -> float:
    return both / (found + true - both)


@register_jitable
def _nmi(found: int, true: int, both: int, n_nodes: int) -> float:
    """Of the two splits of the graph, each into the community and the rest."""
    if both == found == true:
        return 1.0
    apart = _entropy((found, n_nodes - found, true, n_nodes - true), n_nodes)
    joint = _entropy((both, found - both, true - both, n_nodes - found - true + both), n_nodes)
    return 2 * (apart - joint) / apart


@register_jitable
def _entropy(counts: tuple[int, ...], total: int) -> float:
    """Of a split into these counts, or the sum of those of several splits."""
    entropy = 0.0
    for count in counts:
        if count > 0:
            entropy -= count / total * log(count / total)
    return entropy
