"""Plots of results. `catalogue` lists them all."""
