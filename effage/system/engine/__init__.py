"""Simulating a system, or solving it by finite volumes."""
