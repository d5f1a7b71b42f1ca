"""What the reader of any format fills in, and how that becomes a `Graph`."""
