"""What `detect` returns: an answer, with the ways to look at it and to save it."""

from lcd_core.answer import Answer


class Result(Answer):
    """The communities of one query, and how the method found them."""
