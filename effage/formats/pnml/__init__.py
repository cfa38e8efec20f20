"""Petri nets as PNML."""
