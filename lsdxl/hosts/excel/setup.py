"""Installing, removing and checking the add-in. Installing is one file in Excel's start-up folder, and no setting."""

import locale
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from lsdxl import files
from lsdxl.errors import LsdError
from lsdxl.hosts.excel import packages
from lsdxl.hosts.excel.vba import ADDIN_NAME
from lsdxl.hosts.findings import REINSTALL, Finding, check_stamp
from lsdxl.hosts.stamp import Stamp

NAME = "Excel"

_APP_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_OFFICE = (r"Software\Policies\Microsoft\Office\16.0", r"Software\Microsoft\Office\16.0")  # policies win
_TRUST_CENTER = "in File > Options > Trust Center > Trust Center Settings"
_BLOCKS = (
    ("Common", "VBAOff", 1, "VBA is turned off in Office, so no add-in or macro runs.", "Have VBA turned on"),
    (
        r"Excel\Security",
        "DisableAllAddins",
        1,
        "Excel blocks all add-ins.",
        f"Clear 'Disable all Application Add-ins' {_TRUST_CENTER} > Add-ins",
    ),
    (
        r"Excel\Security",
        "RequireAddinSig",
        1,
        "Excel runs only signed add-ins, and lsdxl's is built on this PC, unsigned.",
        f"Clear 'Require Application Add-ins to be signed' {_TRUST_CENTER} > Add-ins",
    ),
    (
        r"Excel\Security\Trusted Locations",
        "AllLocationsDisabled",
        1,
        "Excel does not trust its start-up folder, so the add-in's macros may be blocked.",
        f"Clear 'Disable all Trusted Locations' {_TRUST_CENTER} > Trusted Locations",
    ),
    *(
        (
            r"Excel\Security",
            "VBAWarnings",
            level,
            "Excel blocks unsigned macros, so .xlsm workbooks calculate only from a trusted location.",
            f"Choose 'Disable VBA macros with notification' {_TRUST_CENTER} > Macro Settings",
        )
        for level in (3, 4)
    ),
)


def is_windows() -> bool:
    return sys.platform == "win32"


def read_setting(hive: str, key: str, name: str) -> object:
    """A value in the Windows registry, or None."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(getattr(winreg, hive), key) as opened:
                return winreg.QueryValueEx(opened, name)[0]
        except OSError:
            pass
    return None


def _settings(key: str, name: str) -> list[object]:
    found = (read_setting(hive, key, name) for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"))
    return [value for value in found if value is not None]


def _store_folder() -> Path:
    return Path(os.environ.get("LOCALAPPDATA", ""), "Packages", "Microsoft.Office.Desktop_8wekyb3d8bbwe")


def addin_path() -> Path:
    if not is_windows() or not os.environ.get("APPDATA"):
        raise LsdError("the Excel add-in needs Windows; for Mac and the web, 'lsdxl addin build' writes a module")
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def is_present() -> bool:
    return is_windows() and (bool(_settings(_APP_PATH, "")) or _store_folder().is_dir() or addin_path().exists())


def install() -> str:
    path = addin_path()
    if _is_store_python(sys.executable) or _is_store_python(sys.base_prefix):
        raise LsdError(
            "this Python is from the Microsoft Store, which hides the files it writes from Excel; "
            "install Python from python.org, and lsdxl into that"
        )
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LsdError(f"{path.parent}: the folder cannot be made ({error.strerror})") from None
    files.write_bytes(path, packages.addin())
    return f"installed as {path}; restart Excel if it is running"


def uninstall() -> str:
    path = addin_path()
    try:
        path.unlink()
    except FileNotFoundError:
        return "was not installed"
    except OSError as error:
        raise LsdError(f"{path}: the file cannot be removed ({error.strerror}); close Excel and try again") from None
    return "removed"


def _is_store_python(path: str) -> bool:
    return "windowsapps" in path.lower() and "pythonsoftwarefoundation.python." in path.lower()


def _check_files(stamp: Stamp) -> Iterator[Finding]:
    names = [packages.dll_name(bits, stamp.xlwings) for bits in (32, 64)]
    if missing := [name for name in names if not Path(stamp.dll_folder, name).is_file()]:
        yield Finding(
            f"{' and '.join(missing)} cannot be found in {stamp.dll_folder}; a virus scanner may have taken it.",
            f"Run 'python -m pip install --force-reinstall --no-deps xlwings=={stamp.xlwings}'. {REINSTALL}",
        )
    try:
        (stamp.python + stamp.dll_folder).encode(locale.getencoding())
    except UnicodeEncodeError:
        yield Finding(
            f"The path {stamp.python} has characters outside this PC's code page, which xlwings cannot pass on.",
            r"Install lsdxl in a folder with a plain name, such as C:\lsdxl.",
        )


def _check_excel() -> Iterator[Finding]:
    if _store_folder().is_dir() or any("windowsapps" in str(path).lower() for path in _settings(_APP_PATH, "")):
        yield Finding(
            "Excel is the Microsoft Store edition, which may keep add-ins from starting Python.",
            "If the self-test fails, install Office from office.com instead.",
        )
    for key, name, blocking, fact, cure in _BLOCKS:
        if [value for root in _OFFICE for value in _settings(rf"{root}\{key}", name)][:1] == [blocking]:
            yield Finding(fact, f"{cure}, or ask your administrator.")


def diagnose() -> Iterator[Finding]:
    path, current = addin_path(), packages.current_stamp()
    if path.is_file():
        yield Finding(f"The add-in is installed as {path}.")
        modules = "xlwings.com_server", "lsdxl.hosts.excel.bridge"
        yield from check_stamp(packages.read_stamp(path), current, *modules)
    else:
        yield Finding("The add-in is not installed.", REINSTALL)
    yield from _check_files(current)
    yield from _check_excel()
