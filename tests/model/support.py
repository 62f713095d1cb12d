"""Small calculation sheets, with a variables table and lsdxl's formulas on a sheet of their own."""

import io

import xlsxwriter

from lsdxl.cells import dialogue
from lsdxl.engine import recalculate
from lsdxl.input.values import CellError
from lsdxl.model.protocol import Questions

HEADER = ["name", "cell", "distribution", "bias", "cov", "mean"]
RS = {"A1": 100, "A2": 50}
RS_VARIABLES = [["R", "=S!A1", "normal", 1, 0.12], ["S", "=S!A2", "normal", 1, 0.1]]
RS_BETA = 50 / 13


def workbook(cells, variables=(), calls=(), *, names=None, more=None, change=None, header=HEADER):
    """`cells` go on the sheet S. A key such as "A1:B2" holds an array formula, and (formula, value) a stored value."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        for title, content in {"S": cells, **(more or {})}.items():
            sheet = book.add_worksheet(title)
            for address, value in content.items():
                if ":" in address:
                    sheet.write_array_formula(address, value)
                elif isinstance(value, tuple):
                    sheet.write_formula(address, value[0], None, value[1])
                else:
                    sheet.write(address, value)
        if variables:
            sheet = book.add_worksheet("V")
            for row, line in enumerate([header, *variables]):
                sheet.write_row(row, 0, line)
            book.define_name("vars", f"=V!$A$1:$H${len(variables) + 1}")
            for index, formula in enumerate(calls):
                sheet.write_formula(0, 10 + 20 * index, formula)
        for name, formula in (names or {}).items():
            book.define_name(name, formula)
        if change:
            change(book)
    return file.getvalue()


def results(*args, **named):
    return [call.result for call in recalculate(workbook(*args, **named)).calls]


def result(cells, variables, formula, **named):
    """A number, a table, or the reason for the refusal."""
    return plainly(results(cells, variables, [formula], **named)[0])


def plainly(found):
    if isinstance(found, CellError):
        return found.reason
    return found[0][0] if len(found) == len(found[0]) == 1 else found


def live(cells, variables, function, *, margin="A9", asked=None, formulas=None, **named):
    """A call from a host that holds the values of `cells`, but whose formulas are overlaid with `formulas`.

    So it can have run a macro, followed a link or iterated a circle, as the engine does not.
    """
    calculated = recalculate(workbook(cells, variables, **named))
    shown = recalculate(workbook(cells | (formulas or {}), variables, **named))
    row = int(margin[1:])
    ranges = [["S", row, 1, row, 1], ["V", 1, 1, len(variables) + 1, 8]]

    def answer(question):
        if question[0] == "argument":
            return [ranges[question[1]]]
        return (calculated if question[0] == "values" else shown).answers(question)

    found = dialogue.call(function, [calculated.answers.peek(0, row, 1), calculated.named("vars")])
    while isinstance(found, Questions):
        if asked is not None:
            asked.append(found.asked)
        found = found.answer([answer(question) for question in found.asked])
    return plainly(found)
