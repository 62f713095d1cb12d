"""The installer's step inside an installed copy: put that copy's add-ins into the spreadsheets, or take them out."""

import sys

from lsdxl.hosts import programs
from lsdxl.hosts.bundle import console
from lsdxl.hosts.bundle.installer import NONE_SERVED, SOME_SERVED


def main() -> int:
    chosen = programs.present() or [programs.PROGRAMS["excel"]]  # Excel will find it, whenever that is installed
    done, failures = programs.for_each(chosen, lambda program: getattr(program, sys.argv[1])())
    print(*done, *failures, sep="\n")
    if not failures:
        return 0
    return SOME_SERVED if done else NONE_SERVED


if __name__ == "__main__":
    sys.exit(console.run(main))
