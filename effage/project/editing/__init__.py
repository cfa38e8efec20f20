"""Edits that reach further than one value."""
