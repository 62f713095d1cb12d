"""The `lsdxl` command. Exit status: 0 done, 1 done but a check or a cell failed, 2 unusable input."""

import argparse
import io
import sys
from collections.abc import Sequence

from lsdxl import __version__
from lsdxl.cli import addin, status, workbooks
from lsdxl.errors import LsdError


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks some of our letters
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="lsdxl",
        description="Limit state design and structural reliability in spreadsheet formulas.",
        epilog="Exit status: 0 done, 1 done but a check or a cell failed, 2 unusable input.",
    )
    parser.add_argument("--version", action="version", version=f"lsdxl {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    workbooks.add_commands(commands)
    addin.add_commands(commands)
    args = parser.parse_args(argv)
    try:
        return int(args.run(args))
    except LsdError as error:
        return status.refuse(str(error))
    except MemoryError:
        return status.refuse("there is not enough memory for this job; nothing was written")
    except KeyboardInterrupt:
        status.refuse("interrupted; no file was left half written")
        return 130
