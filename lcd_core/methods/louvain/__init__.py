"""Louvain: a clustering of the whole graph, and the query's community in it."""
