"""Short digests that tell whether two runs saw the same graph and settings."""

from hashlib import sha256

from lcd_core.graph.graph import Graph

_NAMES_SAMPLED = 1000


def fingerprint(graph: Graph, weights: bool = True) -> str:
    """Covers the edges, the ground truth, and evenly spaced names. With `weights` it covers the
    weights and the directions too."""
    digest = sha256()
    for values in (graph.indptr, graph.indices, graph.true_sets.indptr, graph.true_sets.members):
        digest.update(values.data)
    for beside in (graph.weights, graph.arcs):
        if weights and beside is not None:
            digest.update(beside.data)
    names = graph.nodes[:: 1 + graph.n_nodes // _NAMES_SAMPLED]
    return text_digest(digest.hexdigest(), *map(str, names))


def text_digest(*values: object) -> str:
    return sha256(ascii(values).encode()).hexdigest()[:12]
