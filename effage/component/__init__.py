"""The component kind: fuzzy effective age under condition-based maintenance."""
