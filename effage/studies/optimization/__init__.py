"""Searching for a component's best schedule, and a system's best policy."""
