"""python run.py TOOLS ARGUMENTS...: pytest from the folder TOOLS, on the installed lsdxl and not the repository's."""

import sys
from pathlib import Path

import lsdxl

if __name__ == "__main__":
    assert Path(lsdxl.__file__).is_relative_to(sys.prefix), lsdxl.__file__
    sys.path.append(sys.argv[1])
    import pytest

    sys.exit(
        pytest.main(["-q", "--noconftest", "-p", "no:cacheprovider", "--capture=sys", "--tb=short", *sys.argv[2:]])
    )
