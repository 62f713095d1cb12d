"""Cell functions."""

__all__: list[str] = []
