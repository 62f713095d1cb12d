"""What real sheets hold that would give a plausible wrong β, though every formula compiles."""

import contextlib
import re
from collections.abc import Iterator

from lsdxl.errors import LsdError
from lsdxl.formula.areas import Area
from lsdxl.formula.operands import Unevaluable
from lsdxl.formula.saved import called, parse
from lsdxl.formula.scope import FORMS, WORKSHEET
from lsdxl.formula.syntax import Name, Range, parts
from lsdxl.model.compiled import Compiled
from lsdxl.model.fetched import Formula, cells_of
from lsdxl.text import Text

_NAMED = 5
_OURS = re.compile(r"(^|[._!])(LSD|BETA|PF)_")

LEFT_BY_SOLVER = Text(
    "{} holds a number that Solver left there, which would not follow the variables. Replace it by a formula; or, if "
    "it is a size that you chose, add it to the variables as a constant",
    "{} はソルバーが求めた数値で、確率変数に追従しません。数式に置き換えるか、"
    "設計者が決めた寸法であれば、確定値として変数の表に加えてください",
)
_OUTSIDE = Text(
    "{} gets its value from a macro, an add-in or a link, and is taken as constant",
    "{} の値はマクロ、アドイン、リンクのいずれかによるもので、確定値とみなしました",
)
_COPY = Text(
    "{} only copies {}, which other formulas also read and which does not scatter: make that the variable's cell",
    "{} は {} の写しですが、元のセルは他の数式からも参照され、ばらつきません。元のセルを変数にしてください",
)


def solver_cells(compiled: Compiled) -> Iterator[Area]:
    """The cells that Solver was last told to change, of those that the margin reads."""
    for (sheet, name), text in compiled.fetched.names.items():
        if name.rstrip("0123456789") == "solver_adj":
            try:
                changed = compiled.compiler.precedents(f"({text})", Area(sheet or 0, 1, 1, 1, 1))
            except Unevaluable:
                continue  # the cells have been deleted
            for area in filter(None, (read.meet(each) for each in changed for read in compiled.cone.holds)):
                yield from (cell for cell in cells_of(compiled.used(area)) if not compiled.fetched.formula(cell))


def refuse_solver_cells(compiled: Compiled) -> None:
    for cell in solver_cells(compiled):
        if cell not in compiled.inputs:
            raise LsdError(LEFT_BY_SOLVER.format(compiled.fetched.place(cell)).now())


def outside_values(compiled: Compiled) -> list[Formula]:
    """The formulas that were folded though their value comes from elsewhere: a macro can read any cell unseen."""
    return [
        formula for formula in compiled.cone.reads if formula not in compiled.varying and _is_outside(formula, compiled)
    ]


def _is_outside(formula: Formula, compiled: Compiled) -> bool:
    names = {name for _, name in compiled.fetched.names}
    unknown = {name for name in called(formula.text) if name not in WORKSHEET and name not in FORMS}
    if any(name[0].isalpha() and name.lower() not in names and not _OURS.search(name) for name in unknown):
        return True
    with contextlib.suppress(Unevaluable):
        references = parts(parse(formula.text)) if "[" in formula.text else ()
        return any("[" in part.sheet for part in references if isinstance(part, Range | Name))
    return False


def cautions(compiled: Compiled) -> Iterator[Text]:
    """Among them: a variable that stands for a copy of an input leaves the input's other uses without scatter."""
    fetched = compiled.fetched
    if outside := outside_values(compiled):
        yield _OUTSIDE.format(
            ", ".join(fetched.place(each.area) for each in outside[:_NAMED]) + ", ..." * (len(outside) > _NAMED)
        )
    for cell, node in compiled.inputs.items():
        formula = fetched.formula(cell)
        source = referred_cell(compiled, formula.text, cell) if node and formula else None
        if source and source not in compiled.inputs and source in compiled.cone.holds:
            yield _COPY.format(fetched.place(cell), fetched.place(source))


def referred_cell(compiled: Compiled, text: str, at: Area) -> Area | None:
    """The one cell that a formula refers to, if it does nothing else."""
    try:
        tree, areas = parse(text.lstrip("+ ")), compiled.compiler.precedents(text, at)
    except Unevaluable:
        return None
    return areas[0] if isinstance(tree, Range | Name) and len(areas) == 1 and areas[0].is_cell else None
