"""What the pages are made of: the frame, the server, widgets, charts and the canvas."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent
"""A wheel has app.py and pages/ inside the package, and a checkout has them beside it."""
