"""C-MLC: centroid-based multiple local community detection."""
