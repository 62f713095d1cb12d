"""The menu: it shows the steps of an action of lsdxl.desk, which runs in lsdxl's own Python."""

from __future__ import annotations

import json
import queue
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import Any

import uno

from . import dialogs, link, office, words
from . import document as reading

_EXCEL_FILTER = "Calc MS Excel 2007 XML"
_REDRAW_SECONDS = 0.1


def _selected(document: Any) -> dict[str, str]:
    cells = document.getCurrentSelection()
    if not hasattr(cells, "getRangeAddress"):  # a chart, or several ranges
        return {}
    at = cells.getRangeAddress()
    sheet, _, cell = reading.place(cells.getSpreadsheet().getName(), at.StartColumn, at.StartRow).rpartition(".")
    return {"sheet": sheet, "cell": cell}


def _on_screen(document: Any, folder: Path) -> dict[str, str]:
    """A workbook that is as it was saved is read from its own file, of which LibreOffice's copy would lose details."""
    frame = document.getCurrentController().getFrame()
    office.service("frame.DispatchHelper").executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())
    url = document.getURL()
    name = uno.fileUrlToSystemPath(url) if url.startswith("file:") else document.getTitle()
    copy = Path(name)
    if document.isModified() or copy.suffix.lower() not in (".xlsx", ".xlsm") or not copy.is_file():
        copy = folder / f"{copy.stem}.xlsx"
        document.storeToURL(copy.as_uri(), office.properties(FilterName=_EXCEL_FILTER))
    return {"copy": str(copy), "name": name, **_selected(document)}


def _next_step(frame: Any, label: str, request: dict[str, Any]) -> dict[str, Any]:
    """While it runs, its progress is in the status bar, and the window takes no edits."""
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    bar, window = frame.createStatusIndicator(), frame.getContainerWindow()
    with tempfile.TemporaryFile() as log, link.start(office.SETTINGS["desk"], office.ENVIRONMENT, log) as process:
        assert process.stdin is not None
        process.stdin.write(json.dumps(request).encode())
        process.stdin.close()
        threading.Thread(target=_relay, args=(process, lines), daemon=True).start()
        bar.start(label, 100)
        window.setEnable(False)
        try:
            return _awaited(lines, bar, label) or _failure(link.last_line(log))
        finally:
            window.setEnable(True)
            bar.end()


def _relay(process: subprocess.Popen[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    for line in process.stdout or ():
        lines.put(line)
        if not line.startswith(b'{"kind": "Progress"'):
            break
    lines.put(b"")


def _awaited(lines: queue.SimpleQueue[bytes], bar: Any, label: str) -> dict[str, Any] | None:
    ticks = 0
    while True:
        ticks += 1
        bar.setValue(ticks % 100)  # the job's length is unknown; this also lets the window redraw
        try:
            line = lines.get(timeout=_REDRAW_SECONDS)
        except queue.Empty:
            continue
        said: dict[str, Any] | None = json.loads(line) if line else None
        if said is None or said["kind"] != "Progress":
            return said
        bar.setText(f"{label}: {said['text']}")


def _failure(reason: str) -> dict[str, Any]:
    message = link.no_answer(office.SETTINGS["desk"][0], reason, office.SETTINGS["how_to_check"][words.language])
    return {"kind": "Done", "message": message, "failed": True, "open": None, "fills": []}


def _fill(document: Any, fill: dict[str, Any]) -> None:
    sheet, top, left = document.getSheets().getByName(fill["sheet"]), fill["top"] - 1, fill["left"] - 1
    if fill["extra_rows"]:
        sheet.getRows().insertByIndex(top + fill["height"] - 1, fill["extra_rows"])
    bottom = top + fill["height"] + fill["extra_rows"] - 1
    sheet.getCellRangeByPosition(left, top, left + fill["width"] - 1, bottom).clearContents(reading.CONTENTS)
    if rows := tuple(tuple("" if cell is None else cell for cell in row) for row in fill["rows"]):
        sheet.getCellRangeByPosition(left, top, left + len(rows[0]) - 1, top + len(rows) - 1).setDataArray(rows)


def _finish(frame: Any, document: Any, label: str, done: dict[str, Any]) -> None:
    if locked := [fill["sheet"] for fill in done["fills"] if document.Sheets.getByName(fill["sheet"]).isProtected()]:
        said = words.tr(f"Unprotect the sheet {locked[0]} first.", f"先にシート {locked[0]} の保護を解除してください。")
        dialogs.message(frame, said, failed=True)
        return
    if done["fills"]:
        document.getUndoManager().enterUndoContext(label)
        try:
            for fill in done["fills"]:
                _fill(document, fill)
        finally:
            document.getUndoManager().leaveUndoContext()
    if done["open"]:
        opened = office.service("frame.Desktop").loadComponentFromURL(Path(done["open"]).as_uri(), "_default", 0, ())
        frame = opened.getCurrentController().getFrame() if opened else frame
    dialogs.message(frame, done["message"], failed=done["failed"])


def _converse(frame: Any, document: Any, action: str, screen: dict[str, Any]) -> None:
    label = office.SETTINGS["actions"][action]["label"][words.language]
    answers: list[str] = []
    while True:
        try:
            step = _next_step(frame, label, {"action": action, "screen": screen, "answers": answers})
        except OSError as error:
            step = _failure(str(error))
        if step["kind"] == "Done":
            _finish(frame, document, label, step)
            return
        if step["kind"] == "Choose":
            answer = dialogs.choose(frame, label, step["prompt"], step["options"])
        elif step["kind"] == "PickFile":
            answer = dialogs.pick_file(step["prompt"], step["patterns"])
        else:
            answer = dialogs.save_as(step["prompt"], Path(step["suggested"]))
        if answer is None:
            return
        answers.append(answer)


def run(action: str, reasons: list[str]) -> None:
    frame = office.service("frame.Desktop").getCurrentFrame()
    document = frame.getController().getModel()
    screen = {"host": "libreoffice", "lang": words.language, "copy": None, "reasons": reasons}
    try:
        with tempfile.TemporaryDirectory() as folder:
            if office.SETTINGS["actions"][action]["needs_workbook"] and hasattr(document, "getSheets"):
                screen.update(_on_screen(document, Path(folder)))
            _converse(frame, document, action, screen)
    except Exception as error:  # LibreOffice would drop it without a word
        said = words.tr(f"lsdxl failed unexpectedly ({error!r})", f"lsdxl で予期しないエラーが発生しました({error!r})")
        dialogs.message(frame, said, failed=True)
