"""The files that a result can be saved as, by extension."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from lcd_core.answer import Answer
from lcd_core.errors import OptionError


@dataclass(frozen=True)
class Format:
    """`writer` is a function's path, imported when first used: figures need heavy libraries."""

    title: str
    mime: str
    writer: str

    @property
    def is_figure(self) -> bool:
        return self.writer.startswith("drawing.")

    def write(self, result: Answer, **settings: Any) -> bytes:
        """`settings` are a figure's, such as `title`. One that is None counts as not given."""
        given = {name: value for name, value in settings.items() if value is not None}
        if given and not self.is_figure:
            raise OptionError(f"{self.title} is no figure, so it takes no {next(iter(given))!r}.")
        module, function = self.writer.rsplit(".", 1)
        content: bytes = getattr(import_module(f"lcd_core.{module}"), function)(result, **given)
        return content


FORMATS = {
    ".svg": Format("Figure (SVG)", "image/svg+xml", "drawing.figures.to_svg"),
    ".png": Format("Figure (PNG)", "image/png", "drawing.figures.to_png"),
    ".pdf": Format("Figure (PDF)", "application/pdf", "drawing.figures.to_pdf"),
    ".html": Format("Interactive page (HTML)", "text/html", "drawing.figures.to_html"),
    ".csv": Format("Members (CSV)", "text/csv", "export.data.to_csv"),
    ".json": Format("Result (JSON)", "application/json", "export.data.to_json"),
    ".graphml": Format("Subgraph (GraphML)", "application/graphml+xml", "export.data.to_graphml"),
    ".gexf": Format("Subgraph (GEXF)", "application/gexf+xml", "export.data.to_gexf"),
}


def format_of(path: Path) -> Format:
    if path.suffix.lower() not in FORMATS:
        raise OptionError(
            f"The name {path.name!r} does not tell what to write. "
            f"End it with one of {', '.join(FORMATS)}."
        )
    return FORMATS[path.suffix.lower()]
