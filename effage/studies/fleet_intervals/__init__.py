"""The best interval for each asset of a fleet."""
