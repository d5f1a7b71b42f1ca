"""What the Data page does: opening uploads, choosing ground truth, describing a graph."""
