"""The pages that edit a project: one package a model kind, and the factors."""
