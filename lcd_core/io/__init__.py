"""Reading and writing graphs and communities.

A file passes `containers` (unpacking, decoding) -> `tables` (rows and cells) -> `formats` (a reader
each, which fills one of `drafts`) -> `truth`. All are imported on first use: a sample needs none.
"""

from lcd_core.io.limits import Limits
from lcd_core.io.loading import convert, load, load_communities
from lcd_core.io.sample_graphs import samples

__all__ = ["Limits", "convert", "load", "load_communities", "samples"]
