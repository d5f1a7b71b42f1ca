"""LOCD: local overlapping community detection through representative nodes."""
