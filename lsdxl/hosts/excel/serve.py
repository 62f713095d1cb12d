"""The process that the add-in starts: xlwings' UDF server, under the COM class id that is its one argument."""

import os
import sys

# xlwings imports each of these if it is installed, which takes seconds that no formula needs.
UNUSED = ("matplotlib", "pandas", "PIL", "plotly", "polars")


def main(class_id: str) -> None:
    os.chdir(sys.prefix)  # not the folder of the workbook that Excel opened last
    sys.modules.update(dict.fromkeys(UNUSED))  # type: ignore[arg-type]  # None makes an import fail at once
    import xlwings

    xlwings.serve(class_id)  # type: ignore[call-arg, unused-ignore]  # only a stub off Windows


if __name__ == "__main__":
    main(sys.argv[1])
