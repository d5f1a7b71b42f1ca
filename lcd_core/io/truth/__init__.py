"""Last: known communities, read and joined to the graph."""
