"""A result's tables, worded and rounded for people."""
