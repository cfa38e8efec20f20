"""Questions asked of a project's models."""
