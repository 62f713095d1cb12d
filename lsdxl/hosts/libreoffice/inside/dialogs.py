"""The menu's windows. Each gives the user's answer, or None if they cancel."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import uno

from .office import service
from .words import tr

_OK, _CANCEL = 1, 2  # com.sun.star.awt.PushButtonType; a dialog returns the first too
_OPEN, _SAVE = 0, 1  # com.sun.star.ui.dialogs.TemplateDescription
_POSITION = 3  # com.sun.star.awt.PosSize
_WIDTH, _MARGIN, _LINE = 260, 8, 10


def message(frame: Any, text: str, *, failed: bool) -> None:
    kind = uno.Enum("com.sun.star.awt.MessageBoxType", "WARNINGBOX" if failed else "INFOBOX")
    box = service("awt.Toolkit").createMessageBox(frame.getContainerWindow(), kind, _OK, "lsdxl", text)
    box.execute()
    box.dispose()


def choose(frame: Any, title: str, prompt: str, options: list[str]) -> str | None:
    model = service("awt.UnoControlDialogModel")

    def add(kind: str, name: str, **values: Any) -> None:
        control = model.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        for key, value in values.items():
            setattr(control, key, value)
        model.insertByName(name, control)

    inner = {"PositionX": _MARGIN, "Width": _WIDTH - 2 * _MARGIN}
    top, height = _MARGIN + 3 * _LINE, _LINE * min(len(options) + 1, 12)
    add("FixedText", "prompt", Label=prompt, MultiLine=True, PositionY=_MARGIN, Height=3 * _LINE, **inner)
    add("ListBox", "options", StringItemList=tuple(options), PositionY=top, Height=height, **inner)
    button = {"PositionY": top + height + _MARGIN, "Width": 50, "Height": 14}
    add("Button", "ok", Label="OK", PushButtonType=_OK, DefaultButton=True, PositionX=_WIDTH - 112, **button)
    add("Button", "cancel", Label=tr("Cancel", "キャンセル"), PushButtonType=_CANCEL, PositionX=_WIDTH - 58, **button)
    model.Title, model.Width, model.Height = title, _WIDTH, button["PositionY"] + 14 + _MARGIN
    dialog = service("awt.UnoControlDialog")
    dialog.setModel(model)
    dialog.createPeer(service("awt.Toolkit"), frame.getContainerWindow())
    outer, own = frame.getContainerWindow().getPosSize(), dialog.getPosSize()
    dialog.setPosSize((outer.Width - own.Width) // 2, (outer.Height - own.Height) // 3, 0, 0, _POSITION)
    try:
        listed = dialog.getControl("options")
        listed.selectItemPos(0, True)
        return str(listed.getSelectedItemPos()) if dialog.execute() == _OK else None
    finally:
        dialog.dispose()


def _picked(kind: int, prompt: str, patterns: list[str], suggested: Path | None = None) -> str | None:
    picker = service("ui.dialogs.FilePicker", kind)
    picker.setTitle(prompt)
    picker.appendFilter(", ".join(patterns), ";".join(patterns))
    if suggested:
        picker.setDisplayDirectory(suggested.parent.as_uri())
        picker.setDefaultName(suggested.name)
    return str(uno.fileUrlToSystemPath(picker.getSelectedFiles()[0])) if picker.execute() == _OK else None


def pick_file(prompt: str, patterns: list[str]) -> str | None:
    return _picked(_OPEN, prompt, patterns)


def save_as(prompt: str, suggested: Path) -> str | None:
    return _picked(_SAVE, prompt, [f"*{suggested.suffix}"], suggested)
