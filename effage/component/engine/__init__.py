"""Simulating a component, and computing what its rules imply."""
