"""S-MLC: multiple local communities by sparse non-negative matrix factorisation."""
