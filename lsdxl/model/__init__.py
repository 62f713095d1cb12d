"""A designer's own calculation sheet as a limit state."""
