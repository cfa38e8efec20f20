"""The project file: schema, checks, edits, loading and saving."""
