"""Kith: our own method, and the default."""
