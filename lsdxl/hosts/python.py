"""How a spreadsheet starts the Python that lsdxl is installed in."""

import subprocess

ISOLATION = ("-E", "-P")
"""Neither PYTHONPATH nor the current folder, which may be a workbook's, goes on the import path."""
_PROBE_SECONDS = 120


def probe(python: str, *modules: str) -> str:
    """Why `python`, started as a spreadsheet starts it, cannot import these modules; empty if it can."""
    try:
        done = subprocess.run(
            [python, *ISOLATION, "-c", f"import {', '.join(modules)}"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_PROBE_SECONDS,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return str(error)
    return last_line(done.stderr) or f"exit status {done.returncode}" if done.returncode else ""


def last_line(output: bytes) -> str:
    return output.decode(errors="replace").strip().rpartition("\n")[2].strip()
