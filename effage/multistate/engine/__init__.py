"""Solving a multi-state model, or simulating it as a net."""
