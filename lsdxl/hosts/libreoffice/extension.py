"""lsdxl.oxt: the declarations that Calc reads, around the code in `inside`."""

import json
from collections.abc import Collection
from importlib import resources
from xml.sax.saxutils import escape

from lsdxl.cells.registry import FUNCTIONS, CellFunction
from lsdxl.hosts.archives import zipped
from lsdxl.hosts.findings import how_to_check
from lsdxl.hosts.libreoffice.inside.syntax import SERVICE
from lsdxl.hosts.menu import ACTIONS
from lsdxl.hosts.python import ISOLATION
from lsdxl.hosts.stamp import Stamp
from lsdxl.hosts.wizard import argument_help, function_help
from lsdxl.input.arguments import Arg

IDENTIFIER = "org.lsdxl"
FILE_NAME = "lsdxl.oxt"
BUILT_FOR = "Built for "
WORKER = "lsdxl.hosts.libreoffice.worker"
DESK = "lsdxl.desk.libreoffice"

_PACKAGE = "lsdxl_calc"
_JOB, _MENU = "org.lsdxl.OnOpen", "org.lsdxl.Menu"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MEDIA_TYPES = {
    "XFormulas.idl": "uno-typelibrary;type=RDB",  # LibreOffice reads IDL text as a type library
    "lsdxl.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
}


def extension(stamp: Stamp | None = None) -> bytes:
    """The extension, for this machine's Python unless `stamp` names another."""
    stamp = stamp or Stamp.current()
    functions = FUNCTIONS.values()
    inside = sorted(resources.files(f"{__package__}.inside").iterdir(), key=lambda file: file.name)
    parts = {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(stamp),
        "about.txt": f"Limit state design and structural reliability formulas. {BUILT_FOR}{stamp}",
        "XFormulas.idl": _interface(functions),
        "CalcAddIns.xcu": _add_in(functions),
        "Jobs.xcu": _job(),
        "Addons.xcu": _menu(),
        "lsdxl.components": _components(),
        "formulas.py": f"from {_PACKAGE}.component import g_ImplementationHelper\n",
        f"pythonpath/{_PACKAGE}/settings.json": _settings(functions, stamp),
        **{f"pythonpath/{_PACKAGE}/{f.name}": f.read_text("utf-8") for f in inside if f.name.endswith(".py")},
    }
    return zipped({name: text.encode() for name, text in parts.items()})


def _settings(functions: Collection[CellFunction], stamp: Stamp) -> str:
    def argument(arg: Arg) -> dict[str, object]:
        return {"name": arg.name, "defaults_to_zero": isinstance(arg.default, int | float) and arg.default == 0}

    declared = {
        f.name: {"volatile": f.volatile, "spills": f.spills, "args": list(map(argument, f.args))} for f in functions
    }
    settings = {
        "command": [stamp.python, *ISOLATION, "-m", WORKER],
        "desk": [stamp.python, *ISOLATION, "-m", DESK],
        "functions": declared,
        "actions": {
            key: {"label": a.label._asdict(), "needs_workbook": a.needs_workbook} for key, a in ACTIONS.items()
        },
        "how_to_check": how_to_check()._asdict(),
    }
    return json.dumps(settings, indent=1)


def _interface(functions: Collection[CellFunction]) -> str:
    """Parameters are numbered, since a name such as `method` or `beta_t` may not be allowed in IDL."""
    methods = []
    for function in functions:
        result = "com::sun::star::sheet::XVolatileResult" if function.volatile else "sequence< sequence< any > >"
        parameters = "".join(f", [in] any arg{i}" for i in range(len(function.args)))
        methods.append(f"  {result} {function.name}([in] com::sun::star::beans::XPropertySet document{parameters});\n")
    return f"module org {{ module lsdxl {{ interface XFormulas {{\n{''.join(methods)}}}; }}; }};\n"


def _node(name: str, *children: str, op: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{op}">{"".join(children)}</node>\n'


def _localized(name: str, english: str, japanese: str = "") -> str:
    values = {"en-US": english, "ja": japanese}
    listed = "".join(f'<value xml:lang="{lang}">{escape(text)}</value>' for lang, text in values.items() if text)
    return f'<prop oor:name="{name}">{listed}</prop>'


def _plain(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{value}</value></prop>'


def _configuration(name: str, *nodes: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="{name}" '
        f'oor:package="org.openoffice.Office">\n{"".join(nodes)}</oor:component-data>\n'
    )


def _add_in(functions: Collection[CellFunction]) -> str:
    def parameter(position: int, arg: Arg) -> str:
        described = _localized("Description", argument_help(arg, "en"), argument_help(arg, "ja"))
        return _node(f"arg{position}", _localized("DisplayName", arg.name), described)

    nodes = [
        _node(
            function.name,
            _localized("DisplayName", function.name),
            _localized("Description", function_help(function, "en"), function_help(function, "ja")),
            _plain("Category", "Add-In"),
            _localized("CompatibilityName", function.name),  # the name in .xlsx files
            _node("Parameters", *(parameter(i, arg) for i, arg in enumerate(function.args)), op="modify"),
        )
        for function in functions
    ]
    add_in = _node(SERVICE, _node("AddInFunctions", *nodes, op="modify"))
    return _configuration("CalcAddIns", _node("AddInInfo", add_in, op="modify"))


def _job() -> str:
    event = _node("OnLoadFinished", _node("JobList", _node(_JOB), op="modify"), op="fuse")
    jobs = _node("Jobs", _node(_JOB, _plain("Service", _JOB)), op="modify")
    return _configuration("Jobs", jobs, _node("Events", event, op="modify"))


def _menu() -> str:
    shown_in = _plain("Context", "com.sun.star.sheet.SpreadsheetDocument,com.sun.star.frame.StartModule")
    entries = [
        _node(
            f"m{i}",
            _plain("URL", f"service:{_MENU}?{key}"),
            _localized("Title", *action.label),
            _plain("Target", "_self"),
        )
        for i, (key, action) in enumerate(ACTIONS.items())
    ]
    menu = _node(_MENU, _localized("Title", "~lsdxl"), shown_in, _node("Submenu", *entries, op="modify"))
    return _configuration("Addons", _node("AddonUI", _node("OfficeMenuBar", menu, op="modify"), op="modify"))


def _components() -> str:
    services = {SERVICE: "com.sun.star.sheet.AddIn", _JOB: "com.sun.star.task.Job", _MENU: "com.sun.star.task.Job"}
    listed = "".join(
        f'<implementation name="{name}"><service name="{service}"/></implementation>\n'
        for name, service in services.items()
    )
    return (
        f'{_XML}<components xmlns="http://openoffice.org/2010/uno-components">\n'
        f'<component loader="com.sun.star.loader.Python" uri="./formulas.py">\n{listed}</component></components>\n'
    )


def _description(stamp: Stamp) -> str:
    return (
        f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006" '
        'xmlns:xlink="http://www.w3.org/1999/xlink">'
        f'<identifier value="{IDENTIFIER}"/><version value="{stamp.lsdxl}"/>'
        '<display-name><name lang="en">lsdxl</name></display-name>'
        '<extension-description><src xlink:href="about.txt" lang="en"/></extension-description></description>\n'
    )


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:media-type="application/vnd.sun.star.{kind}" manifest:full-path="{name}"/>\n'
        for name, kind in _MEDIA_TYPES.items()
    )
    namespace = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"{_XML}<manifest:manifest {namespace}>\n{entries}</manifest:manifest>\n"
