"""A report's chapters, and setting them as HTML or PDF."""
