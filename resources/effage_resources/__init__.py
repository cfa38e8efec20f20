"""Examples, icons and templates."""
