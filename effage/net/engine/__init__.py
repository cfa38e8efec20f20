"""Simulating a net."""
