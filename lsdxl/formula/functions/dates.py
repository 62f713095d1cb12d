"""Dates and times. Excel's calendar starts at 0 January 1900, and has a 29 February in that year."""

import datetime
from typing import Any

from lsdxl.formula.functions.totals import numbers_of
from lsdxl.formula.operands import LAST_DAY, Value, day, given
from lsdxl.formula.scope import Scope, plain_functions, worksheet

_EPOCH = datetime.date(1899, 12, 30).toordinal()
_LEAP_DAY = 60
_DAYS_TO_1904 = 1462
_SECONDS = 86_400
_FIRST_WEEKDAY = {1: 1, 2: 2, 3: 2, 11: 2, 12: 3, 13: 4, 14: 5, 15: 6, 16: 7, 17: 1}  # Sunday is 1


def _days(scope: Scope, serial: Any) -> int:
    """Counted from 1900, whatever the workbook's system."""
    return int(given(serial, 0)) + _DAYS_TO_1904 * scope.book.date1904


def _serial(scope: Scope, days: float) -> float:
    return day(float(days - _DAYS_TO_1904 * scope.book.date1904))


def _parts(days: int) -> tuple[int, int, int]:
    if days in (0, _LEAP_DAY):
        return (1900, 2, 29) if days else (1900, 1, 0)
    date = datetime.date.fromordinal(_EPOCH + days + (days < _LEAP_DAY))
    return date.year, date.month, date.day


def _count(year: float, month: float, days: float) -> int:
    """Months and days may run past their ends."""
    year, month = divmod(12 * int(year) + int(month) - 1, 12)
    first = datetime.date(year, month + 1, 1).toordinal() - _EPOCH
    return first - (first <= _LEAP_DAY) + int(days) - 1


def _length(year: int, month: float) -> int:
    return 31 if month % 12 == 0 else _count(year, month + 1, 1) - _count(year, month, 1)


def _seconds(serial: float) -> int:
    return round(serial % 1 * _SECONDS) % _SECONDS


def _time(hour: float, minute: float, second: float) -> float:
    if not 0 <= (seconds := 3600 * hour + 60 * minute + second) < LAST_DAY * _SECONDS:
        raise ValueError
    return seconds % _SECONDS / _SECONDS


plain_functions(
    {
        "HOUR": ("d", lambda serial: _seconds(serial) // 3600),
        "MINUTE": ("d", lambda serial: _seconds(serial) // 60 % 60),
        "SECOND": ("d", lambda serial: _seconds(serial) % 60),
        "TIME": ("iii", _time),
        "DAYS": ("dd", lambda end, start: int(end) - int(start)),
    }
)
worksheet("YEAR", "d")(lambda scope, serial: _parts(_days(scope, serial))[0])
worksheet("MONTH", "d")(lambda scope, serial: _parts(_days(scope, serial))[1])
worksheet("DAY", "d")(lambda scope, serial: _parts(_days(scope, serial))[2])
worksheet("TODAY", "")(lambda scope: _serial(scope, scope.context.now.toordinal() - _EPOCH))


@worksheet("NOW", "")
def _now(scope: Scope) -> Value:
    now = scope.context.now
    return _serial(scope, now.toordinal() - _EPOCH + _time(now.hour, now.minute, now.second))


@worksheet("DATE", "iii", dict.fromkeys(range(3), 0.0))
def _date(scope: Scope, year: float, month: float, days: float) -> Value:
    if not 0 <= year <= 9999:
        raise ValueError
    return _serial(scope, _count(year + 1900 * (year < 1900), month, days))


@worksheet("EDATE", "mm")
def _months_later(scope: Scope, serial: float, months: float) -> Value:
    year, month, days = _parts(_days(scope, day(serial)))
    month += int(months)
    return _serial(scope, _count(year, month, min(days, _length(year, month))))


@worksheet("EOMONTH", "mm")
def _end_of_month(scope: Scope, serial: float, months: float) -> Value:
    year, month, _ = _parts(_days(scope, day(serial)))
    month += int(months)
    return _serial(scope, _count(year, month, _length(year, month)))


@worksheet("WEEKDAY", "d|i")
def _weekday(scope: Scope, serial: Any, kind: Any = 1) -> Value:
    if kind not in _FIRST_WEEKDAY:
        raise ValueError
    return float((_days(scope, serial) - _FIRST_WEEKDAY[kind]) % 7 + (kind != 3))


@worksheet("ISOWEEKNUM", "d")
def _week(scope: Scope, serial: Any) -> Value:
    """A week belongs to the year of its Thursday."""
    days = _days(scope, serial)
    thursday = days - (days - 2) % 7 + 3
    return (thursday - _count(_parts(thursday)[0], 1, 1)) // 7 + 1 if thursday > 0 else 52


@worksheet("DATEDIF", "ddt")
def _between(scope: Scope, start: Any, end: Any, unit: Any) -> Value:
    start, end = _days(scope, start), _days(scope, end)
    (y0, m0, d0), (y1, m1, d1) = _parts(start), _parts(end)
    months = 12 * (y1 - y0) + m1 - m0 - (d1 < d0)
    spans = {
        "Y": months // 12,
        "M": months,
        "D": end - start,
        "YM": months % 12,
        "MD": d1 - d0 + (_length(y1, m1 - 1) if d1 < d0 else 0),
        "YD": _count(y0 + ((m1, d1) < (m0, d0)), m1, d1) - start,
    }
    if start > end or given(unit, "").upper() not in spans:
        raise ValueError
    return float(spans[unit.upper()])


@worksheet("NETWORKDAYS", "dd|a")
def _working_days(scope: Scope, start: Any, end: Any, *holidays: Value) -> Value:
    def before(days: int) -> int:
        """Day 0 is a Saturday."""
        return days // 7 * 5 + max(days % 7 - 2, 0)

    start, end = _days(scope, start), _days(scope, end)
    first, last = sorted((start, end))
    off = {_days(scope, serial) for serial in numbers_of(scope, holidays)}
    count = before(last + 1) - before(first) - sum(first <= days <= last and days % 7 > 1 for days in off)
    return count if start <= end else -count
