"""The worksheet functions that lsdxl evaluates. Any other is reported, and never guessed at."""

from lsdxl.hosts.headless.functions import control, delegated, positions, scalars

__all__ = ["control", "delegated", "positions", "scalars"]
