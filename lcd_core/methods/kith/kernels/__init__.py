"""Kith's compiled loops."""
