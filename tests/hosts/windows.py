"""xlwings' own Windows code for UDFs on any system. Only pywin32 and ctypes' Windows part are stand-ins."""

import ctypes
import datetime
import functools
import importlib
import sys
from unittest import mock

import xlwings

OMITTED = -2147352572
"""DISP_E_PARAMNOTFOUND, as pywin32 hands it over."""

_PYWIN32 = [
    *("pythoncom", "pywintypes", "winerror"),
    *(f"win32{name}" for name in ("api", "con", "gui", "process", "timezone", "event", "com", "com.client")),
    *(f"win32com.server{name}" for name in ("", ".util", ".dispatcher", ".policy")),
]


def com_error_value(number):
    """CVErr(number), as pywin32 hands it over."""
    return ctypes.c_int32(0x800A0000 + number).value


@functools.cache
def server():
    """The COM object that xlwings serves. From now on xlwings' decorators are the real ones, as on Windows."""
    if sys.platform != "win32":
        _load_with_stand_ins()
    return importlib.import_module("xlwings.com_server").XLPython()


def _load_with_stand_ins():
    modules = {name: mock.MagicMock(name=name) for name in _PYWIN32}
    modules["pywintypes"].configure_mock(
        TimeType=type("TimeType", (datetime.datetime,), {}), com_error=type("com_error", (Exception,), {}), IID=str
    )
    for name in ("CDispatch", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["win32com"].server.util.unwrap = _not_ours
    sys.modules.update(modules)
    try:
        with mock.patch.multiple(ctypes, create=True, oledll=mock.DEFAULT, windll=mock.DEFAULT, PyDLL=mock.DEFAULT):
            engine = importlib.import_module("xlwings._xlwindows").engine
            importlib.import_module("xlwings.com_server")
    finally:
        for name in modules:
            del sys.modules[name]
    xlwings.engines.add(xlwings.Engine(impl=engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = xlwings.udfs.xlfunc, xlwings.udfs.xlarg, xlwings.udfs.xlret


def _not_ours(_value):
    raise ValueError("not an object that this server wrapped")
