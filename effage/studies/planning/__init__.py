"""Each asset today, which to visit, and the years ahead."""
