"""The one exception that lsdxl raises on purpose."""


class LsdError(ValueError):
    """lsdxl refuses to give a number. The message names the place and the cause."""
