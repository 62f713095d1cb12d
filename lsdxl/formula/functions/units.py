"""CONVERT, for the units of structural engineering. Excel knows more, so any other is reported."""

import functools
from fractions import Fraction

from lsdxl.formula.operands import Unevaluable
from lsdxl.formula.scope import plain_functions
from lsdxl.text import shown, tr

_INCH, _POUND, _GRAVITY = Fraction("0.0254"), Fraction("453.59237"), Fraction("9.80665")
_POUND_FORCE = _POUND * _GRAVITY / 1000
_PREFIXES = {"G": 9, "M": 6, "k": 3, "h": 2, "da": 1, "d": -1, "c": -2, "m": -3, "u": -6, "n": -9}
_METRIC: dict[str, tuple[str, Fraction | int]] = {
    "m": ("length", 1),
    "g": ("mass", 1),
    "N": ("force", 1),
    "Pa": ("pressure", 1),
    "J": ("energy", 1),
    "W": ("power", 1),
    "s": ("time", 1),
    "sec": ("time", 1),
    "l": ("length3", Fraction(1, 1000)),
    "L": ("length3", Fraction(1, 1000)),
    "m/s": ("speed", 1),
    "m/h": ("speed", Fraction(1, 3600)),
}
_OTHERS: dict[str, dict[str, Fraction | int]] = {
    "length": {"in": _INCH, "ft": 12 * _INCH, "yd": 36 * _INCH, "mi": 63360 * _INCH, "Nmi": 1852},
    "mass": {"lbm": _POUND, "ozm": _POUND / 16, "ton": 2000 * _POUND},
    "force": {"lbf": _POUND_FORCE},
    "pressure": {"psi": _POUND_FORCE / _INCH**2, "atm": 101325},
    "time": {"mn": 60, "min": 60, "hr": 3600, "day": 86400, "d": 86400, "yr": 31557600},
    "speed": {"mph": 63360 * _INCH / 3600, "kn": Fraction(1852, 3600)},
    "length2": {"ha": 10_000},
}


@functools.cache
def _units() -> dict[str, tuple[str, Fraction, Fraction]]:
    """What each measures, its size, and where its scale starts."""
    sizes = {
        prefix + name: (kind, Fraction(10) ** power * size)
        for name, (kind, size) in _METRIC.items()
        for prefix, power in (_PREFIXES | {"": 0}).items()
    }
    sizes |= {name: (kind, Fraction(size)) for kind, units in _OTHERS.items() for name, size in units.items()}
    for name, (kind, size) in list(sizes.items()):
        if kind == "length":
            sizes |= {f"{name}{sign}{n}": (f"length{n}", size**n) for n in (2, 3) for sign in ("", "^")}
    return {name: (kind, size, Fraction(0)) for name, (kind, size) in sizes.items()} | {
        **dict.fromkeys(("K", "kel"), ("temperature", Fraction(1), Fraction(0))),
        **dict.fromkeys(("C", "cel"), ("temperature", Fraction(1), Fraction("273.15"))),
        **dict.fromkeys(("F", "fah"), ("temperature", Fraction(5, 9), Fraction("459.67") * 5 / 9)),
    }


def conversion(old: str, new: str) -> tuple[float, float]:
    """The factor, and what is then added."""
    units = _units()
    if old not in units or new not in units or units[old][0] != units[new][0]:
        raise Unevaluable(
            tr(
                f"lsdxl cannot convert {shown(old)} to {shown(new)}",
                f"lsdxl は {shown(old)} を {shown(new)} に換算できません",
            )
        )
    (_, size, start), (_, new_size, new_start) = units[old], units[new]
    return float(size / new_size), float((start - new_start) / new_size)


def _convert(number: float, old: str, new: str) -> float:
    factor, offset = conversion(old, new)
    return number * factor + offset


plain_functions({"CONVERT": ("mtt", _convert)})
