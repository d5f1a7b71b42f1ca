"""What the app calls each option. Its name in papers, links and Python follows in brackets."""

from __future__ import annotations

from lcd_core.options import Option

_WORDS = {
    "alpha": "Reach",
    "clique": "Start from a clique",
    "cut": "Where to cut",
    "depth": "Steps sampled",
    "diffusion": "Diffusion",
    "epsilon": "Tolerance",
    "explored": "Share that counts as covered",
    "k": "Clique size",
    "keep_query": "Always keep the query",
    "max_edges": "Most edges looked at",
    "max_size": "Most nodes",
    "max_work": "Most work",
    "merge": "Difference that still merges",
    "min_density": "Least density",
    "most": "Most communities",
    "omega": "Starting neighbours",
    "penalty": "Unseen edges of each member",
    "prune": "Drop weak members",
    "radius": "Cluster radius",
    "random_state": "Random seed",
    "rise": "Rise after the cut",
    "sample": "Sample",
    "smallest": "Fewest nodes",
    "steps": "Walk steps",
    "t": "Walk length",
    "theta": "Least membership",
    "threshold": "Relation threshold",
    "width": "Shrink or grow",
    "window": "Steps without a gain",
}
_WORDS_IN_METHOD = {
    ("c-mlc", "beta"): "Weight of shared neighbours",
    ("c-mlc", "gamma"): "Neighbours compared",
    ("lfm", "alpha"): "Resolution",
    ("lfr", "n"): "Nodes",
    ("lfr", "mu"): "Mixing",
    ("lfr", "on"): "Overlapping nodes",
    ("lfr", "om"): "Groups of an overlapping node",
    ("lfr", "max_degree"): "Highest degree",
    ("lfr", "min_community"): "Smallest community",
    ("lfr", "max_community"): "Largest community",
    ("lfr", "mu_w"): "Mixing by weight",
    ("lfr", "beta"): "Weight exponent",
    ("locd", "alpha"): "Search radius",
    ("lte", "alpha"): "Resolution",
    ("ocs", "alpha"): "Nodes that cliques share",
    ("ocs", "gamma"): "Clique density",
    ("s-mlc", "beta"): "Sparseness penalty",
}


def words_for(name: str, method: str | None = None) -> str:
    """Such as "Starting neighbours". A name that is plain already stands for itself."""
    known = _WORDS_IN_METHOD.get((method or "", name)) or _WORDS.get(name)
    return known or name.replace("_", " ").capitalize()


def label_for(option: Option, method: str | None = None) -> str:
    """Such as "Starting neighbours (omega)"."""
    words = words_for(option.name, method)
    is_plain = f" {option.name.replace('_', ' ')} " in f" {words.lower()} "
    return words if is_plain else f"{words} ({option.name})"
