"""The doctor's trial: does what the add-in does, from loading xlwings' DLL to a formula's result.

It is a process of its own, since the DLL can wait long, and ends the server when its process ends.
Its arguments are the DLL and the server's command line. If it fails, its last line says why.
"""

import ctypes
import importlib
import locale
import math
import sys
from typing import Any

from lsdxl.hosts.excel import serve

_VT_DISPATCH = 9
_ENGLISH = 1033
_CALL = ("LSD_QUANTILE", "", _ENGLISH, None, "normal", 1.0, 1.0, 0.975)
_KNOWN = 2.959964


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint16), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


def started(dll: str, command: str) -> Any:
    """The server's COM object. Raises OSError with the DLL's reason."""
    pythoncom = importlib.import_module("pythoncom")  # this starts COM
    client = importlib.import_module("win32com.client.dynamic")
    result = _Variant()
    ctypes.CDLL(dll).XLPyDLLActivateAuto(ctypes.byref(result), command.encode(locale.getencoding(), "replace"), 1)
    if result.kind != _VT_DISPATCH:
        raise OSError(" ".join(ctypes.wstring_at(result.pointer).split()))
    return client.DumbDispatch(pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch))


def main(dll: str, command: str) -> None:
    serve.load_xlwings()  # here, a failure has words; in the server it has none
    server = started(dll, command)
    server._FlagAsMethod("CallUDF")
    result = server.CallUDF("lsdxl.hosts.excel.bridge", "calculate", _CALL)
    if not math.isclose(result, _KNOWN, rel_tol=1e-6):
        sys.exit(f"{_CALL[0]} = {result} ≠ {_KNOWN}")


if __name__ == "__main__":
    main(*sys.argv[1:])
