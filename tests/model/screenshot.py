"""Takes docs/images/own-sheet.png in a real LibreOffice window: python -m tests.model.screenshot

It needs Xvfb, Openbox, xdotool and ImageMagick.
"""

import io
import tempfile
from pathlib import Path

import xlsxwriter

from tests.hosts import office, window
from tests.hosts.support import ROOT, eventually

WIDTH, HEIGHT = 1240, 380
BEAM = [
    ["Span", 6, "m"],
    ["Dead load", 12, "kN/m"],
    ["Live load", 10, "kN/m"],
    ["Yield strength", 235, "N/mm²"],
    ["Plastic modulus", 860, "cm³"],
    ["Moment", "=(B3+B4)*B2^2/8", "kN·m"],
    ["Capacity", "=B5*B6/1000", "kN·m"],
    ["Check", '=IF(B7<=B8,"OK","NG")', ""],
]
VARIABLES = [
    ["name", "cell", "distribution", "bias", "cov"],
    ["dead", "=B3", "normal", 1, 0.1],
    ["live", "=B4", "gumbel", 1, 0.4],
    ["fy", "=B5", "lognormal", 1.15, 0.08],
    ["Z", "=B6", "constant", None, None],
]
RESULTS = [
    ["Pf", "=PF_DIS(B9,E2:I6)", "0.0E+00"],
    ["β", "=-NORMSINV(F7)", "0.00"],
    ["Z for β = 3.8", '=LSD_SOLVE(B9,E2:I6,"Z",3.8)', "0"],
]


def beam():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Beam")

        def style(**more):
            return book.add_format({"border": 1, "border_color": "#C8CED8", **more})

        for column, width in enumerate([16, 8, 8, 2, 13, 9, 12, 8, 10]):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        for address, words in (("A1", "Your sheet, unchanged"), ("E1", "What you add (in column F: =B3, =B4, ...)")):
            sheet.write(address, words, book.add_format({"bold": True, "font_color": "#1F3864", "font_size": 12}))
        for row, (label, value, unit) in enumerate(BEAM, 1):
            sheet.write_row(row, 0, [label, None, unit], style())
            sheet.write(row, 1, value, style(align="right", num_format="0", bold=label == "Check"))
        sheet.write_row("E2", VARIABLES[0], style(bold=True, font_color="white", bg_color="#1F3864", align="center"))
        for row, line in enumerate(VARIABLES[1:], 2):
            sheet.write_row(row, 4, line, style(bg_color="#FFF9E5", align="center"))
        for row, (label, formula, number) in enumerate(RESULTS, 6):
            sheet.write_row(
                row, 4, [label, formula], style(bold=True, bg_color="#DFF0E0", num_format=number, align="center")
            )
            sheet.write_string(row, 6, f" {formula}", book.add_format({"font_color": "#595959"}))
    return file.getvalue()


def main():
    program = office.installations()["installed"]
    with tempfile.TemporaryDirectory() as name, window.screen() as screen:
        window.prepare(program, folder := Path(name))
        (book := folder / "beam.xlsx").write_bytes(beam())
        with office.Office(program, folder, book, variables=screen.variables) as calc:
            screen.xdotool("search", "--sync", "--onlyvisible", "--name", "beam", "sleep", 5)
            assert eventually(lambda: calc.windows() == 1)
            calc.recalculate()
            calc.show(0, "Beam!F7", [1, 20, WIDTH, HEIGHT], 130)
            assert calc.value("Beam!F8") > 3
            screen.xdotool("mousemove", WIDTH + 50, HEIGHT + 50, "sleep", 3)
            picture = ROOT / "docs/images/own-sheet.png"
            screen.run("import", "-window", "root", "-crop", f"{WIDTH}x{HEIGHT - 75}+1+41", "-strip", picture)


if __name__ == "__main__":
    main()
