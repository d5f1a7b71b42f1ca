"""Third: telling the format, and a reader for each."""
