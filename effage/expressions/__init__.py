"""Arithmetic that users type, parsed against a list of what is allowed."""
