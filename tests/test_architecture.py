"""Imports point one way, and the method packages can run in a browser-hosted Python."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1] / "lsdxl"
METHODS = ["factors", "reliability", "moments", "frame"]
LAYERS = [
    ["__main__"],
    ["cli"],
    ["desk"],
    ["books"],
    ["hosts"],
    ["engine"],
    ["cells"],
    ["input"],
    ["model", "calibration"],
    METHODS,
    ["probability"],
    ["formula"],
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}


def imports(package):
    for path in [*(ROOT / package).rglob("*.py"), *ROOT.glob(f"{package}.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for alias in node.names:
                    yield path, ".".join(filter(None, [getattr(node, "module", ""), alias.name])).split(".")


@pytest.mark.parametrize("package", sorted({path.stem for path in ROOT.iterdir()} - {"__pycache__", "py"}))
def test_imports_point_down(package):
    own = LEVEL.get(package, len(LAYERS))
    used = [(path.name, name[1]) for path, name in imports(package) if name[0] == "lsdxl" and name[1:]]
    assert not [(file, other) for file, other in used if other != package and LEVEL.get(other, 99) <= own]


@pytest.mark.parametrize("package", [*METHODS, "formula", "probability", "calibration", "model", "input", "cells"])
def test_the_mathematics_needs_only_numpy_and_scipy(package):
    assert {name[0] for _, name in imports(package)} - sys.stdlib_module_names <= {"lsdxl", "numpy", "scipy"}
