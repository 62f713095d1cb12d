"""`python -m lsdxl`, for where the `lsdxl` command is not on the PATH."""

import sys

from lsdxl.cli import main

if __name__ == "__main__":
    sys.exit(main())
