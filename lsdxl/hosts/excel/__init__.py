"""Excel on Windows: an add-in whose VBA calls this Python through xlwings' UDF server."""

from lsdxl.hosts.excel.packages import addin, macro_twin

__all__ = ["addin", "macro_twin"]
