"""Fields for values, and binding them to the project."""
