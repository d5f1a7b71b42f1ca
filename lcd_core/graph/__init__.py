"""The one graph form, its names, and how it is built."""

from lcd_core.graph.graph import Graph

__all__ = ["Graph"]
