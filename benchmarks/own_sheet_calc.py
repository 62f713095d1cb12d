"""LibreOffice's side of own_sheet.py. It runs in the Python that has UNO: a job as JSON in, its results as JSON out."""

import json
import statistics
import sys
import time

import uno
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def run(inputs, point, outputs):
    """The outputs' values, where an error is None, and the seconds that it took."""
    start = time.perf_counter()
    for cell, value in zip(inputs, point):  # noqa: B905 (this Python may be older than ours)
        cell.setValue(value)
    return [area.getDataArray() for area in outputs], time.perf_counter() - start


job = json.load(sys.stdin)
desktop = connect(sys.argv[1])
document = desktop.loadComponentFromURL(job["url"], "_blank", 0, ())
document.calculateAll()
inputs, outputs = (
    [document.Sheets.getByName(s).getCellRangeByName(r) for s, r in job[k]] for k in ("inputs", "outputs")
)
idle = [document.Sheets.getByIndex(0).getCellByPosition(500, row) for row in range(len(inputs) + 1)]
values, seconds, calls = [], [], []
for point in job["points"]:
    found, taken = run(inputs, point, outputs)
    values.append(found)
    seconds.append(taken)
    if job["timed"]:
        calls.append(run(idle[1:], point, idle[:1] * len(outputs))[1])  # the same calls, with nothing to recalculate
json.dump({"values": values, "seconds": [statistics.median(each or [0]) for each in (seconds, calls)]}, sys.stdout)
document.close(True)
