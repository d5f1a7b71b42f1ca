"""A result as files: tables, JSON, graphs, figures and Python."""
