"""The pen for PNG and PDF. It hands its strokes to Matplotlib's renderers."""

from __future__ import annotations

import io
import threading
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from PIL import Image

from lcd_core.arrays import Floats
from lcd_core.drawing.fonts import Fonts, fonts_for
from lcd_core.drawing.inks import Ink, Type
from lcd_core.drawing.pens import BASELINE, DOTS, HALO, printable

_PIXELS_AN_INCH, _POINTS_A_PIXEL = 96, 0.75
_PNG_DENSITY, _MOST_DOTS = 3, 40_000_000
_LINES_A_PATH = 32
_LOCK = threading.Lock()
"""Matplotlib's settings and fonts are shared by all threads."""


class PrintPen(Artist):
    def __init__(self, kind: str) -> None:
        super().__init__()
        self._kind = kind
        self._strokes: list[Callable[[Any], None]] = []
        self._letters: set[str] = set()
        self._fonts = Fonts([], "", True)
        self._to_page = Affine2D()

    def lines(self, ends: Floats, ink: Ink) -> None:
        # As in the browser: lines of different paths darken each other where they cross.
        for first in range(0, len(ends), _LINES_A_PATH):
            points = ends[first : first + _LINES_A_PATH].reshape(-1, 2)
            self._add(Path(points, np.tile([Path.MOVETO, Path.LINETO], len(points) // 2)), ink)

    def curve(self, start: Floats, control: Floats, end: Floats, ink: Ink) -> None:
        codes = [Path.MOVETO, Path.CURVE3, Path.CURVE3]
        self._add(Path(np.array([start, control, end]), codes), ink)

    def circle(self, x: float, y: float, radius: float, ink: Ink) -> None:
        self._add(Path.circle((x, y), radius), ink)

    def polygons(self, loops: Sequence[Floats] | Floats, ink: Ink) -> None:
        closed = [Path(np.vstack((loop, loop[:1])), closed=True) for loop in loops]
        self._add(Path.make_compound_path(*closed), ink)

    def text(self, text: str, x: float, y: float, style: Type) -> None:
        if (text := printable(text)).strip():
            self._letters.update(text)
            self._strokes.append(partial(self._write, text, x, y + BASELINE * style.size, style))

    def content(self, width: int, height: int, title: str) -> bytes:
        density = min(_PNG_DENSITY, int((_MOST_DOTS / (width * height)) ** 0.5))
        with _LOCK:
            self._fonts = fonts_for(self._letters)
            # Type 42 is what journals ask for, and it can hold TrueType fonts only.
            settings: Any = {"pdf.fonttype": 42 if self._fonts.are_truetype else 3}
            settings |= {"path.snap": False, "savefig.bbox": None, "text.hinting": "no_hinting"}
            with matplotlib.rc_context(settings), warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Glyph .* missing from font")
                inches = (width / _PIXELS_AN_INCH, height / _PIXELS_AN_INCH)
                figure = Figure(inches, dpi=_PIXELS_AN_INCH * density)
                figure.add_artist(self)
                file = _as_pdf(figure, title) if self._kind == "pdf" else _as_png(figure)
        if missing := self._fonts.missing:
            warnings.warn(
                f"No font on this machine has {missing[:20]!r}, so the figure shows boxes. "
                "Install one that does, such as Noto, or save as SVG.",
                stacklevel=2,
            )
        return file

    def draw(self, renderer: Any) -> None:
        scale = renderer.points_to_pixels(_POINTS_A_PIXEL)
        figure: Any = self.figure
        self._to_page = Affine2D().scale(scale, -scale).translate(0, figure.bbox.height)
        for stroke in self._strokes:
            stroke(renderer)

    def _add(self, path: Path, ink: Ink) -> None:
        self._strokes.append(partial(self._paint, path, ink))

    def _paint(self, path: Path, ink: Ink, renderer: Any) -> None:
        context = renderer.new_gc()
        context.set_foreground(to_rgba(ink.stroke or ink.fill, ink.alpha))
        context.set_linewidth(ink.width * _POINTS_A_PIXEL if ink.stroke else 0)
        context.set_joinstyle("round")
        context.set_snap(False)
        if ink.dotted:
            context.set_dashes(0, [length * _POINTS_A_PIXEL for length in DOTS])
        fill = to_rgba(ink.fill, ink.alpha) if ink.fill else None
        renderer.draw_path(context, path, self._to_page, fill)
        context.restore()

    def _write(self, text: str, x: float, y: float, style: Type, renderer: Any) -> None:
        font = FontProperties(
            family=self._fonts.families,
            weight="bold" if style.bold else "normal",
            size=style.size * _POINTS_A_PIXEL,
        )
        if not style.left:
            width = renderer.get_text_width_height_descent(text, font, ismath=False)[0]
            x -= width / renderer.points_to_pixels(_POINTS_A_PIXEL) / 2
        if style.halo:
            letters = TextPath((0, 0), text.replace("$", r"\$"), style.size, font)
            outline = Path(np.asarray(letters.vertices) * (1, -1) + (x, y), letters.codes)
            self._paint(outline, Ink(style.halo, style.halo, HALO), renderer)
        context = renderer.new_gc()
        context.set_foreground(style.colour)
        left, up = self._to_page.transform((x, y))
        down = renderer.get_canvas_width_height()[1] - up
        renderer.draw_text(context, left, down if renderer.flipy() else up, text, font, 0)
        context.restore()


def _as_pdf(figure: Figure, title: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="pdf", metadata={"Title": printable(title), "CreationDate": None})
    return file.getvalue()


def _as_png(figure: Figure) -> bytes:
    """Without the alpha channel that `savefig` would write."""
    canvas: Any = FigureCanvasAgg(figure)
    canvas.draw()
    file, image = io.BytesIO(), Image.fromarray(np.asarray(canvas.buffer_rgba()))
    image.convert("RGB").save(file, "PNG", dpi=(figure.dpi, figure.dpi))
    return file.getvalue()
