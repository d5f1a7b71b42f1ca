"""A picture fitted into a box: where each node is, and how large. Its twin is web/js/sheet.js."""

from __future__ import annotations

from typing import Any

import numpy as np

from lcd_core.drawing.forces import FRAME

MOST_STRETCH = 2.1
MOST_GROWTH = 1.8
ROOMY_SCALE = 0.56
"""A smaller picture has fewer labels and fainter edges."""


class Sheet:
    """`geometry` and `picture` are the data that the browser gets too.

    The frame fills the box but for its `insets`: top, side and bottom.
    """

    def __init__(
        self,
        geometry: dict[str, Any],
        picture: dict[str, Any],
        size: tuple[float, float],
        insets: tuple[float, float, float],
    ) -> None:
        self.geometry, self.picture = geometry, picture
        self.width, self.height = size
        self.top, side, self.bottom = insets
        fits = np.maximum(np.subtract(size, (2 * side, self.top + self.bottom)) / FRAME, 0.05)
        self.scale = scale = float(fits.min())
        self.factors = np.minimum(fits, MOST_STRETCH * scale)
        middle = (self.width / 2, (self.height + self.top - self.bottom) / 2)
        self.points = np.reshape(geometry["points"], (-1, 2)) * self.factors + middle
        # Gaps open faster than nodes grow, and nodes shrink before they would touch.
        self.growth = min(scale**0.5, picture["room"] * scale, MOST_GROWTH)
        # In a small box the same edges lie closer together, and would look darker.
        self.fade = min(1.0, max(picture["leastFade"], scale / ROOMY_SCALE))
        self.looks = [picture["looks"][number] for number in picture["lookOf"]]
        self.radii = np.array([look["radius"] for look in self.looks]) * self.growth
