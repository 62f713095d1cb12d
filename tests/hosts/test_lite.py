"""The module for xlwings Lite, run in CPython from its own packed copy of lsdxl. Lite itself cannot be run."""

import json
import math
import subprocess
import sys

import pytest

from lsdxl.cells import recent
from lsdxl.hosts import lite
from tests.hosts.support import NAMES, assert_example, example, spoiled_examples

# As in a browser: no lsdxl but the packed one, no file libraries, no threads.
RUNNER = """
import json, runpy, sys, threading, types
def decorator(*args, **options):
    return args[0] if args and callable(args[0]) else decorator
sys.modules["xlwings"] = types.SimpleNamespace(func=decorator, arg=decorator)
sys.modules.update(dict.fromkeys(["lxml", "openpyxl", "xlsxwriter", "formualizer", "pyopenvba"]))
threading.Thread.start = None
main = runpy.run_path(sys.argv[1])
main["_call"].__globals__["ZERO_MAY_BE_BLANK"] = False
results = {name: main[name](*args) for name, args in json.load(sys.stdin).items()}
assert "lsdxl.zip" in sys.modules["lsdxl"].__file__
json.dump(results, sys.stdout)
"""


def test_every_formula_gives_its_known_value_from_the_packed_copy(tmp_path):
    (tmp_path / "main.py").write_bytes(lite.module())
    assert b"UNTESTED" in lite.module().partition(b"\n")[0]
    done = subprocess.run(
        [sys.executable, "-I", "-c", RUNNER, tmp_path / "main.py"],
        input=json.dumps({name: example(name) for name in NAMES}),
        env={"TMPDIR": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    for name in NAMES:
        assert_example(name, json.loads(done.stdout)[name])


@pytest.mark.parametrize("name", NAMES)
def test_blanks_and_errors_give_nan_which_lite_shows_as_an_error(name):
    for argument, args in spoiled_examples(name, "#N/A"):
        [[result]] = lite.call(name, args, False)
        assert math.isnan(result), argument


def test_a_zero_that_may_be_a_blank_is_refused_but_one_typed_as_text_is_not():
    def quantile(mean, zero_may_be_blank):
        return lite.call("LSD_QUANTILE", [[["normal"]], [[mean]], [[2]], [[0.975]], None], zero_may_be_blank)[0][0]

    assert math.isnan(quantile(0, True))
    assert "mean: this 0 may be a blank" in recent.errors()[0]
    assert quantile("0", True) == quantile(0, False) == pytest.approx(2 * 1.959964)
