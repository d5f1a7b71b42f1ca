"""The canvas's scripts and styles as text, for the app and for the standalone HTML file."""

import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lcd_core.drawing import layout, palette

_HERE = Path(__file__).parent
_PAINTING = ("dom", "pens", "labels", "painter", "legend", "figure", "panel", "tooltip")

_CONTROLS = ("board", "cards", "search", "replay", "mounts")
_MODULE_SYNTAX = re.compile(r"^import [^;]*;$|^export ", re.MULTILINE)


@cache
def script(*more: Path) -> str:
    """vis-network, as pyvis ships it, then our modules and `more`, in order and in one scope."""
    pyvis = find_spec("pyvis")
    assert pyvis is not None and pyvis.origin is not None
    library = Path(pyvis.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    vis = library.read_text(encoding="utf-8").partition("//# sourceMappingURL")[0]
    style = {"themes": palette.THEMES, "outlines": palette.outlines(), "frame": [*layout.FRAME]}
    paths = [*(_HERE / "js" / f"{name}.js" for name in _PAINTING + _CONTROLS), *more]
    modules = [path.read_text(encoding="utf-8") for path in paths]
    ours = _MODULE_SYNTAX.sub("", "\n".join(modules))
    return f"{vis}\n;(() => {{\nconst STYLE = {json.dumps(style)};\n{ours}\n}})();\n"


@cache
def styles(*more: Path) -> str:
    paths = [*sorted(_HERE.glob("*.css")), *more]
    return "".join(path.read_text(encoding="utf-8") for path in paths)
