"""The five papers' experiments, a module for each."""
