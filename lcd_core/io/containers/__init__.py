"""First: from a path, an upload or pasted text to plain documents in UTF-8."""
