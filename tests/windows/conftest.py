"""These tests need what .ci/windows installs, and it runs them. Those in `inside` run on Windows' Python."""

import os
import sys

if sys.platform != "win32":
    collect_ignore_glob = ["inside"] if "LSDXL_WINDOWS" in os.environ else ["*"]
else:
    collect_ignore_glob = ["test_*.py"] if "LSDXL_WINDOWS" in os.environ else ["*"]
