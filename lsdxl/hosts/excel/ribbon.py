"""The ribbon tab's XML, as [MS-CUSTOMUI] has it. Its words come from callbacks in ribbon.bas, in Excel's language."""

from lsdxl.hosts.menu import ACTIONS

PART = "customUI/customUI.xml"

_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
_RELATIONSHIP = "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility"
_ICONS = {
    "new": "FileNew",
    "import": "GetExternalDataFromText",
    "analyse": "TracePrecedents",
    "report": "FilePrintPreview",
    "why": "ErrorChecking",
    "check": "AddInManager",
}


def _xml() -> str:
    buttons = "".join(
        f'<button id="lsdxl_{key}" tag="{key}" imageMso="{_ICONS[key]}" size="large" '
        'getLabel="LsdxlLabel" getScreentip="LsdxlLabel" getSupertip="LsdxlTip" onAction="LsdxlPress"/>'
        for key in ACTIONS
    )
    return (
        f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<customUI xmlns="{_NAMESPACE}"><ribbon><tabs>'
        f'<tab id="lsdxl" label="lsdxl"><group id="lsdxl_actions" label="lsdxl">{buttons}</group></tab>'
        "</tabs></ribbon></customUI>"
    )


def with_ribbon(parts: dict[str, bytes]) -> dict[str, bytes]:
    link = f'<Relationship Id="lsdxlRibbon" Type="{_RELATIONSHIP}" Target="{PART}"/></Relationships>'
    links = parts["_rels/.rels"].replace(b"</Relationships>", link.encode())
    return {**parts, "_rels/.rels": links, PART: _xml().encode()}
