"""The canvas's scripts and styles as text, for the app and for the standalone HTML file."""

import json
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lcd_core.drawing import forces, labelling, palette, sheet

FOLDER = Path(__file__).parent
_PAINTING = ("dom", "pens", "sheet", "labels", "painter", "legend", "figure")
_PANEL = ("glide", "hover", "panel", "tooltip")
_CONTROLS = ("keys", "marker", "menu", "board", "replay", "exposed")
_MODULE_SYNTAX = re.compile(r"^import [^;]*;$|^export ", re.MULTILINE)


@cache
def script(*more: Path) -> str:
    """vis-network, as pyvis ships it, then our modules and `more`, in order and in one scope."""
    pyvis = find_spec("pyvis")
    assert pyvis is not None and pyvis.origin is not None
    library = Path(pyvis.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    vis = library.read_text(encoding="utf-8").partition("//# sourceMappingURL")[0]
    paths = [*(FOLDER / "js" / f"{name}.js" for name in _PAINTING + _PANEL + _CONTROLS), *more]
    modules = [path.read_text(encoding="utf-8") for path in paths]
    ours = _MODULE_SYNTAX.sub("", "\n".join(modules))
    return f"{vis}\n;(() => {{\nconst STYLE = {json.dumps(_style())};\n{ours}\n}})();\n"


def _style() -> dict[str, object]:
    """The constants that the scripts share with their twins in Python."""
    return {
        "themes": palette.THEMES,
        "outlines": palette.outlines(),
        "frame": forces.FRAME.tolist(),
        "mostStretch": sheet.MOST_STRETCH,
        "roomyScale": sheet.ROOMY_SCALE,
        "mostGrowth": sheet.MOST_GROWTH,
        "labels": {
            "smallest": labelling.SMALLEST_TYPE,
            "longest": labelling.LONGEST_LABEL,
            "directions": labelling.DIRECTIONS.tolist(),
            "gaps": labelling.GAPS,
            "clearance": labelling.CLEARANCE,
            "overhang": labelling.OVERHANG,
            "leader": labelling.LEADER,
        },
    }


@cache
def styles(*more: Path) -> str:
    paths = [*sorted(FOLDER.glob("*.css")), *more]
    return "".join(path.read_text(encoding="utf-8") for path in paths)
