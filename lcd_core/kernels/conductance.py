"""The one formula for conductance. It is plain Python, which kernels compile for themselves."""


def conductance(cut: float, volume: float, total: float) -> float:
    """The cut over the smaller of the two sides' volumes; 0 when no edge leaves the set."""
    # The rest holds the other end of each cut edge, whatever rounding says.
    return cut / min(volume, max(total - volume, cut)) if cut > 0 else 0.0
