"""The VBA of the add-in and of macro-enabled workbooks. It is all ASCII, so it reads the same in every code page."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from importlib import resources

from lsdxl.cells.registry import CellFunction
from lsdxl.hosts.startup import ADDIN_NAME
from lsdxl.hosts.wizard import argument_help, function_help
from lsdxl.text import LANGUAGES, Text

CATEGORY = "lsdxl"
SMALL_RANGE = 10_000
"""A range of more cells is cut to the sheet's used range before it is read."""

_CHARACTERS_PER_LINE = 150  # five ASCII characters each at worst, and VBA allows 1,023
_DESCRIBE_SIGNATURE = "(ByVal book As String, ByVal japanese As Boolean) As Boolean"
# [MS-VBAL] 3.3.5.2, and the names that our wrappers and xlwings' use in their bodies
_RESERVED = re.compile(
    "abs|addressof|and|any|application|array|as|attribute|boolean|byref|byte|byval|call|caller|case|cbool|cbyte|ccur|"
    "cdate|cdbl|cdec|cdecl|cint|circle|clng|clnglng|clngptr|close|const|csng|cstr|currency|cvar|cverr|date|debug|"
    "decimal|declare|def(bool|byte|cur|date|dbl|dec|int|lng|lnglng|lngptr|obj|sng|str|var)|dim|do|doevents|double|"
    "each|else|elseif|empty|end|endif|enum|eqv|erase|err|event|exit|false|fix|for|friend|function|get|global|gosub|"
    "goto|if|imp|implements|in|input|inputb|int|integer|is|lbound|len|lenb|let|like|lineinput|local|lock|long|"
    "longlong|longptr|loop|lset|me|mod|new|next|not|nothing|null|on|open|option|optional|or|paramarray|preserve|"
    "print|private|pset|public|put|raiseevent|range|redim|rem|resume|return|rset|scale|seek|select|set|sgn|shared|"
    "single|spc|static|stop|string|sub|tab|then|thisworkbook|to|true|type|typeof|ubound|unlock|until|variant|wend|"
    "while|with|withevents|write|xlpy|xor",
    re.IGNORECASE,
)


def parameter_name(name: str) -> str:
    return f"{name}_" if _RESERVED.fullmatch(name) else name


def module(name: str, **fields: object) -> str:
    """One of the .bas files beside this module, with its {{FIELDS}} filled in."""
    source = resources.files(__package__).joinpath(f"{name}.bas").read_text(encoding="ascii")
    known = {"ADDIN": ADDIN_NAME, "SMALL_RANGE": SMALL_RANGE, **fields}
    return re.sub(r"\{\{(\w+)\}\}", lambda found: str(known[found[1]]), source)


def assignment(variable: str, text: str, indent: int = 4) -> str:
    """Statements that give a String variable any text."""
    lines = [f'{variable} = ""']
    for start in range(0, len(text), _CHARACTERS_PER_LINE):
        coded = re.sub(
            r"[^ -}]",
            lambda found: "~" + found[0].encode("utf-16-be", "surrogatepass").hex("~", 2),
            text[start : start + _CHARACTERS_PER_LINE],
        )
        lines.append(f"{variable} = {variable} & LsdxlText({_quoted(coded)})")
    return "\n".join(" " * indent + line for line in lines)


def words(phrases: Mapping[str, Text]) -> str:
    """The module whose LsdxlSay gives each of these phrases in Excel's language."""
    lines = []
    for key, phrase in phrases.items():
        lines += [f"    Case {_quoted(key)}", "        If LsdxlJapanese() Then", assignment("phrase", phrase.ja, 12)]
        lines += ["        Else", assignment("phrase", phrase.en, 12), "        End If"]
    return module("words", PHRASES="\n".join(lines))


def wrappers(functions: Iterable[CellFunction], target: str) -> str:
    """A worksheet function for each formula, which hands its name and arguments to the VBA function `target`."""
    lines = ["Option Explicit"]
    for function in functions:
        names = [parameter_name(arg.name) for arg in function.args]
        # All are optional to VBA, so that a missing one is named by LSD_WHY.
        lines += [
            "",
            f"Public Function {function.name}({', '.join(f'Optional {name}' for name in names)})",
            f"Attribute {function.name}.VB_Description = {_quoted(_spelled_out(function.help.en)[:255])}",
            *(["    Application.Volatile"] if function.volatile else []),
            f'    {function.name} = {target}("{function.name}", Array({", ".join(names)}))',
            "End Function",
        ]
    return "\n".join(lines) + "\n"


def descriptions(functions: Iterable[CellFunction]) -> str:
    """LsdxlDescribe, which gives the function wizard the help for a workbook's formulas, in English or Japanese.

    It is True if Excel took any. An older workbook lacks the newer formulas.
    """
    calls, subs = [], []
    for function in functions:
        name, count = f"Describe{function.name}", len(function.args)
        calls.append(f"    If {name}(book, japanese) Then LsdxlDescribe = True")
        subs += ["", f"Private Function {name}{_DESCRIBE_SIGNATURE}", "    Dim summary As String"]
        if count:
            subs.append(f"    Dim hints(1 To {count}) As String")
        for lang in LANGUAGES:
            subs.append("    If japanese Then" if lang == "ja" else "    If Not japanese Then")
            subs.append(assignment("summary", function_help(function, lang), 8))
            subs += [assignment(f"hints({i})", argument_help(a, lang), 8) for i, a in enumerate(function.args, 1)]
            subs.append("    End If")
        subs += [
            "    On Error GoTo refused",
            f"""    Application.MacroOptions Macro:="'" & Replace(book, "'", "''") & "'!{function.name}", """
            f'Description:=summary, Category:="{CATEGORY}"' + (", ArgumentDescriptions:=hints" if count else ""),
            f"    {name} = True",
            "refused:",
            "End Function",
        ]
    head = ["Option Explicit", "Option Private Module", "", f"Public Function LsdxlDescribe{_DESCRIBE_SIGNATURE}"]
    return "\n".join([*head, *calls, "End Function", *subs]) + "\n"


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _spelled_out(text: str) -> str:
    """'φ of Fréchet' as 'phi of Frechet'."""

    def spell(found: re.Match[str]) -> str:
        name = unicodedata.name(found[0], "")
        if name.startswith("GREEK"):
            return name.split()[-1].lower()
        signs = {"≤": "<=", "≥": ">=", "×": "x", "÷": "/", "−": "-", "–": "-", "’": "'"}
        return signs.get(found[0]) or unicodedata.normalize("NFKD", found[0]).encode("ascii", "ignore").decode() or " "

    return re.sub(r"[^ -~]", spell, text)
