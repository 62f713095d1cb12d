"""Writes functions.md from the formulas' declarations: python docs/make_functions.py"""

from pathlib import Path

import lsdxl.cells  # noqa: F401  (declares the formulas)
from lsdxl import files
from lsdxl.cells.registry import FUNCTIONS

PAGE = Path(__file__).with_name("functions.md")
GROUPS = {
    "[Failure probability](reliability.md), of a formula or of [your own sheet](own-sheet.md)": ("reliability",),
    "[Member check](members.md)": ("members",),
    "[Load and resistance factors](factors.md)": ("factors",),
    "[Calibration](calibration.md)": ("calibration",),
    "[Records and test results](records.md)": ("records", "fitting"),
    "[Moments and point estimates](moments.md)": ("moments", "point_estimates"),
    "[Frames](frames.md)": ("frame",),
    "Errors": ("why",),
}
OPENING = """# Function reference

<!-- Written by make_functions.py from the declarations in lsdxl/cells. -->

Arguments in brackets are optional: omit them or leave them blank. A formula that cannot give a trustworthy number gives
`#VALUE!`, and `=LSD_WHY()` says why. [Input and limits](input.md) describes the tables. In the examples, a name such
as `loads` stands for a range that holds the table below it. The tests calculate every example in a workbook.

Each formula is also a Python function in `lsdxl.cells`, which takes lists of rows and raises `lsdxl.LsdError`.
"""


def spelt(value):
    return "" if value is None else f"{value:.10g}" if isinstance(value, int | float) else value


def table(rows):
    header, *body = ([spelt(cell).replace("|", "\\|") for cell in row] for row in rows)
    return ["", *(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *body])]


def example(function):
    """The formula, and its ranges by name."""
    ranges, arguments = {}, []
    for arg in function.args:
        value = function.example.args.get(arg.name)
        if isinstance(value, list | tuple):
            ranges[arg.name] = [row if isinstance(row, list | tuple) else [row] for row in value]
        arguments.append(arg.name if arg.name in ranges else f'"{value}"' if isinstance(value, str) else spelt(value))
    return f"={function.name}({', '.join(arguments).rstrip(', ')})", ranges


def section(function, shown):
    """`shown` has the ranges that earlier sections printed."""
    signature = ", ".join(arg.name if arg.required else f"[{arg.name}]" for arg in function.args)
    lines = ["", f"### {function.name}", "", f"`{function.name}({signature})`", "", function.help.en]
    lines += ["", function.details] * bool(function.details)
    if function.args:
        lines += table([["argument", "meaning"], *([f"`{arg.name}`", arg.help.en] for arg in function.args)])
    if function.example.gives is None:
        return lines
    (formula, ranges), (row, column) = example(function), function.example.at
    where = f" in row {row + 1}, column {column + 1}" if function.spills else ""
    lines += ["", f"Example: `{formula}` gives {function.example.gives:.4g}{where}."]
    for name, rows in ranges.items():
        first = shown.setdefault((name, repr(rows)), function.name)
        if first != function.name:
            lines += ["", f"`{name}`: as for [{first}](#{first.lower()})."]
        elif len(rows[0]) == 1 or len(rows) == 1:
            lines += ["", f"`{name}`: " + ", ".join(f"`{spelt(cell)}`" for row in rows for cell in row)]
        else:
            lines += ["", f"`{name}`:", *table(rows)]
    return lines


def page():
    modules = [module for group in GROUPS.values() for module in group]
    home = {name: function.body.__module__.rpartition(".")[2] for name, function in FUNCTIONS.items()}
    ordered = sorted(FUNCTIONS.values(), key=lambda function: modules.index(home[function.name]))
    index = ([f"[{each.name}](#{each.name.lower()})", each.help.en, each.help.ja] for each in ordered)
    lines, shown = [OPENING.rstrip(), *table([["formula", "gives", "内容"], *index])], {}
    for title, group in GROUPS.items():
        lines += ["", f"## {title}"]
        lines += [line for function in ordered if home[function.name] in group for line in section(function, shown)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    files.write_bytes(PAGE, page().encode())
