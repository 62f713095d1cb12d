"""No message lacks its Japanese."""

import ast
import re
from pathlib import Path

import pytest

from lsdxl import locales
from lsdxl.cli import main

ROOT = Path(__file__).parents[1] / "lsdxl"
JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
ENGLISH = re.compile(
    r"(?<![\w|'`-])(the|is|are|has|must|not|but|cannot|with|from|this|that|needs|only|give|was|than) [a-z{]"
    r"|, (row|column) \{"
)
"""Words that no English sentence gets far without."""
PAIRS = {"tr", "Text"}
FOR_PROGRAMMERS = {"Words", "compile", "ValueError", "TypeError", "AssertionError", "RuntimeError", "KeyError"}
NOT_OUR_WORDS = ("#this row", "Block all Office", "from {}.component", "is registered: no", '"""{steps}')
"""The beginnings of other programs' words, and of generated code."""


def spelled(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def all_text(node):
    return " ".join(map(spelled, ast.walk(node)))


def untranslated(node):
    """English sentences with no Japanese beside them, in the same call or the same row of a table."""
    if isinstance(node, ast.Assert) or (isinstance(node, ast.Expr) and spelled(node.value)):
        return
    if isinstance(node, ast.Call):
        name = getattr(node.func, "id", getattr(node.func, "attr", ""))
        if name in FOR_PROGRAMMERS:
            return
        if name in PAIRS and len(node.args) == 2:
            if ENGLISH.search(all_text(node.args[0])) and not JAPANESE.search(all_text(node.args[1])):
                yield node.lineno, all_text(node.args[0])
            return
    if text := spelled(node):
        if ENGLISH.search(text) and not JAPANESE.search(text) and not text.startswith(NOT_OUR_WORDS):
            yield node.lineno, text
        return
    parts = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Dict):
        parts = [part for pair in zip(node.keys, node.values, strict=True) for part in pair if part]
    for part, following in zip(parts, [*parts[1:], None], strict=False):
        if not (spelled(part) and following and JAPANESE.search(all_text(following))):
            yield from untranslated(part)


@pytest.mark.parametrize("package", sorted({path.stem for path in ROOT.iterdir()} - {"__pycache__", "py"}))
def test_every_sentence_in_the_source_has_its_japanese(package):
    paths = [*(ROOT / package).rglob("*.py"), *ROOT.glob(f"{package}.py")]
    trees = {path.relative_to(ROOT): ast.parse(path.read_text(encoding="utf-8")) for path in paths}
    assert [f"{path}:{line}: {text[:70]}" for path, tree in trees.items() for line, text in untranslated(tree)] == []


@pytest.mark.parametrize(
    ("source", "missing"),
    [
        ('raise LsdError(f"{place}: must be positive")', 1),
        ('rule = "is not a number"', 1),
        ('tr("there is no such file", "there is no such file")', 1),
        ('tr("there is no such file", "ファイルがありません")', 0),
    ],
)
def test_the_search_finds_what_it_should(source, missing):
    assert len(list(untranslated(ast.parse(source)))) == missing


@pytest.mark.parametrize(
    "command",
    ["-h", "new", "new -h", "new nothing", "report", "report no.xlsx -o r.xlsx", "doctor -h", "addin build -h"],
)
def test_commands_speak_the_users_language(command, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(locales.OVERRIDE, "ja")
    try:
        main(command.split())
    except SystemExit as end:
        assert end.code in (0, 2)
    said = "".join(capsys.readouterr())
    assert JAPANESE.search(said)
    assert not ENGLISH.search(said), said


@pytest.mark.parametrize(
    ("variables", "lang"),
    [
        ({"LANG": "ja_JP.UTF-8"}, "ja"),
        ({"LANG": "ja_JP.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "ja_JP.UTF-8", "LSDXL_LANG": "en"}, "en"),
        ({"LANG": "jv_ID"}, "en"),
        ({"LSDXL_LANG": "1041"}, "ja"),
    ],
)
def test_the_language_is_the_systems_unless_one_is_chosen(variables, lang, monkeypatch):
    monkeypatch.setattr(locales.sys, "platform", "linux")
    monkeypatch.setattr(locales.os, "environ", variables)
    assert locales.user_language() == lang
