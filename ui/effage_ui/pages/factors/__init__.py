"""Editing the factors and parameters, which all model kinds share."""
