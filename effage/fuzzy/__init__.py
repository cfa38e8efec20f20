"""Fuzzy sets, rules and Mamdani inference."""
