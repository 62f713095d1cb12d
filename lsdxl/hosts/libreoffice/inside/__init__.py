"""The code that is copied into the extension and runs in LibreOffice's own Python.

That Python may be as old as 3.8 and has neither lsdxl nor NumPy, so these modules import only the standard library,
UNO and each other.
"""
