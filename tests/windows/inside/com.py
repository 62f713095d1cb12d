"""xlwings' real DLL and COM, for the VBA interpreter. Values are packed by hand into the VARIANTs that VBA sends."""

import ctypes
import itertools
from ctypes import byref, c_double, c_int16, c_int32, c_uint, c_uint16, c_uint32, c_void_p, c_wchar_p

from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, NULL, VBAArray, VBAErrorValue, VBAInt, error

from tests.hosts import windows

VT_EMPTY, VT_NULL, VT_I4, VT_R8, VT_BSTR, VT_ERROR, VT_BOOL, VT_VARIANT = 0, 1, 3, 5, 8, 10, 11, 12
VT_ARRAY, VT_BYREF = 0x2000, 0x4000
GET_IDS_OF_NAMES, INVOKE, METHOD_OR_GET, ENGLISH = 5, 6, 3, 1033

ole = ctypes.WinDLL("oleaut32")
ole.SysAllocString.restype = ole.SafeArrayCreate.restype = c_void_p
kernel = ctypes.WinDLL("kernel32")
kernel.LoadLibraryA.restype = c_void_p
ctypes.OleDLL("ole32").CoInitialize(None)


class Value(ctypes.Union):
    _fields_ = (("pointer", c_void_p), ("long", c_int32), ("double", c_double), ("flag", c_int16), ("", c_void_p * 2))


class Variant(ctypes.Structure):
    _fields_ = (("kind", c_uint16), ("value", Value))


class Arguments(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("named", c_uint))


class Failure(ctypes.Structure):
    _fields_ = (("code", c_uint32), ("source", c_wchar_p), ("description", c_wchar_p), ("rest", c_void_p * 5))


def _indices(bounds):
    """The first runs fastest, as in VBAArray.items."""
    for index in itertools.product(*(range(low, high + 1) for low, high in reversed(bounds))):
        yield (c_int32 * len(index))(*reversed(index))


def packed(value):
    if isinstance(value, VBAArray):
        sizes = [number for low, high in value.bounds for number in (high - low + 1, low)]
        array = ole.SafeArrayCreate(VT_VARIANT, len(value.bounds), (c_int32 * len(sizes))(*sizes))
        for index, item in zip(_indices(value.bounds), value.items, strict=True):
            assert ole.SafeArrayPutElement(c_void_p(array), index, byref(packed(item))) == 0
        return Variant(VT_ARRAY | VT_VARIANT, Value(pointer=array))
    if value is EMPTY:
        return Variant(VT_EMPTY)
    if value is MISSING:
        return Variant(VT_ERROR, Value(long=windows.OMITTED))
    if isinstance(value, VBAErrorValue):
        return Variant(VT_ERROR, Value(long=windows.com_error_value(value.number)))
    if isinstance(value, bool):
        return Variant(VT_BOOL, Value(flag=-value))
    if isinstance(value, VBAInt):
        return Variant(VT_I4, Value(long=int(value)))
    if isinstance(value, str):
        return Variant(VT_BSTR, Value(pointer=ole.SysAllocString(value)))
    return Variant(VT_R8, Value(double=value))


def _unpacked_array(array):
    bounds, items = [], []
    for dimension in range(1, ole.SafeArrayGetDim(array) + 1):
        ole.SafeArrayGetLBound(array, dimension, byref(low := c_int32()))
        ole.SafeArrayGetUBound(array, dimension, byref(high := c_int32()))
        bounds.append((low.value, high.value))
    for index in _indices(bounds):
        item = Variant()
        assert ole.SafeArrayGetElement(array, index, byref(item)) == 0
        items.append(unpacked(item))
    return VBAArray(bounds, items=items)


def unpacked(variant):
    value = variant.value
    return {
        VT_ARRAY | VT_VARIANT: lambda: _unpacked_array(c_void_p(value.pointer)),
        VT_EMPTY: lambda: EMPTY,
        VT_NULL: lambda: NULL,
        VT_I4: lambda: VBAInt(value.long, "Long"),
        VT_R8: lambda: value.double,
        VT_BSTR: lambda: ctypes.wstring_at(value.pointer) if value.pointer else "",
        VT_BOOL: lambda: bool(value.flag),
    }[variant.kind]()


class RealMachine(VBAObject):
    """Takes the place of vba_excel.Machine. VBA passes a String to a DLL in the PC's code page."""

    def __init__(self):
        self.starts, self.sent = 0, []

    @method
    def Load(self, path):
        if handle := kernel.LoadLibraryA(path.encode("mbcs", "replace")):
            self.dll = ctypes.WinDLL(path, handle=handle)
        return VBAInt(bool(handle), "Long")

    @method
    def Start(self, command):
        self.starts += 1
        if self.dll.XLPyDLLActivateAuto(byref(result := Variant()), command.encode("mbcs", "replace"), 1):
            return unpacked(result)
        self.server = result.value.pointer
        return ""

    def _call(self, slot, *args):
        table = ctypes.cast(self.server, ctypes.POINTER(ctypes.POINTER(c_void_p)))[0]
        return ctypes.WINFUNCTYPE(c_int32, *[c_void_p] * (1 + len(args)))(table[slot])(self.server, *args)

    @method
    def CallUDF(self, module, function, args):
        self.sent.append(args)
        no_interface, member, result, failure = (ctypes.c_byte * 16)(), c_int32(), Variant(), Failure()
        array = packed(args)
        by_reference = Variant(array.kind | VT_BYREF, Value(pointer=ctypes.addressof(array.value)))
        values = (Variant * 3)(by_reference, packed(function), packed(module))
        arguments = Arguments(ctypes.addressof(values), None, len(values), 0)
        status = self._call(GET_IDS_OF_NAMES, no_interface, (c_wchar_p * 1)("CallUDF"), 1, ENGLISH, byref(member))
        status = status or self._call(
            INVOKE,
            member.value,
            no_interface,
            ENGLISH,
            METHOD_OR_GET,
            byref(arguments),
            byref(result),
            byref(failure),
            None,
        )
        if status:
            raise error(status, failure.description or "Automation error")
        return unpacked(result)
