"""Grids of rules, of results and of imported rows."""
