"""Compiled loops that only baselines use."""
