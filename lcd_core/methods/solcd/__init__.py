"""SOLCD: seed-oriented local community detection by influence spreading."""
