"""Second: from text to rows, cells and their values."""
