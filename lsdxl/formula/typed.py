"""A limit state's text as a graph. It is a cell's formula over the names of variables, with checks for common slips."""

import math
import re
from collections.abc import Sequence

from lsdxl.errors import LsdError
from lsdxl.formula import graph
from lsdxl.formula.areas import Area
from lsdxl.formula.compiler import Compiler
from lsdxl.formula.graph import COMPARISONS, Node
from lsdxl.formula.operands import Array, Unevaluable
from lsdxl.formula.parser import END, NOTHING, Misread, Opening, Parser, Token
from lsdxl.formula.saved import function_name
from lsdxl.formula.scope import FORMS, WORKSHEET, Scope, argument_kinds
from lsdxl.formula.syntax import Apply, Chain, Constant, Name, Tree
from lsdxl.formula.values import CellError
from lsdxl.formula.varying import Maybe, Worded, as_number, outcomes, single, spread_shapes
from lsdxl.formula.wording import Piece, Source, spelling
from lsdxl.formula.workbook import Workbook
from lsdxl.text import fold, shown, suggest

_USUAL_LABEL = re.compile(r"[gz][0-9]*", re.IGNORECASE)
_NEEDS_A_SHEET = ("INDIRECT", "OFFSET", "ROW", "COLUMN", "NOW", "TODAY")
_FUNCTIONS = [name for name in (*WORKSHEET, *FORMS) if name not in _NEEDS_A_SHEET]


def graph_of(text: str, names: Sequence[str], *, margin: bool = False) -> Node:
    """`names[i]` is variable i. A `margin` may not be TRUE or FALSE."""
    source = Source(text, names)
    tree = _Typed(source, names).tree()
    variables = {str(index): graph.variable(index) for index in range(len(names))}
    compiler = Compiler(Workbook())
    try:
        result = compiler.result(tree, Scope(compiler, Area(0, 1, 1, 1, 1), (0, 0), True, variables))  # type: ignore[arg-type]
    except Unevaluable as unevaluable:
        raise LsdError(f"{shown(text)}: {unevaluable.reason}") from None
    if all(map(_is_several, outcomes(result))):
        raise LsdError(f"{shown(text)} gives several values; put it inside MIN, MAX or SUM")
    result = spread_shapes(lambda case: CellError() if _is_several(case) else single(case), [result])
    cases = [case for case in outcomes(result) if not isinstance(case, CellError)]
    if any(isinstance(case, str | Worded) for case in cases):
        raise LsdError(f"{shown(text)} gives text; write a formula that gives a number, such as R-S")
    picks = isinstance(tree, Apply) and tree.name in ("IF", "IFS", "IFERROR")
    if margin and cases and not picks and all(isinstance(case, bool) for case in cases):
        raise LsdError(
            f"{shown(text)} gives TRUE or FALSE; "
            "write the margin alone, such as R-S, which is zero or negative at failure"
        )
    return as_number(result)


def _is_several(case: Maybe) -> bool:
    return isinstance(case, Array) and case.height * case.width > 1


class _Names:
    """A name means the variable that is spelled so, or else the only one that differs just in case."""

    def __init__(self, names: Sequence[str]) -> None:
        self.given = names
        self.exact: dict[str, int] = {}
        self._folded: dict[str, list[str]] = {}
        for name in names:
            if spelling(name) in self.exact:
                raise LsdError(f"two variables have the name {shown(name)}")
            self.add(name)

    def add(self, name: str) -> None:
        if (spelled := spelling(name)) not in self.exact:
            self.exact[spelled] = len(self.exact)
            self._folded.setdefault(fold(spelled), []).append(spelled)

    def meant(self, word: str) -> list[str]:
        return [spelled] if (spelled := spelling(word)) in self.exact else self._folded.get(fold(spelled), [])


class _Typed(Parser):
    def __init__(self, source: Source, names: Sequence[str]) -> None:
        self._source, self._names = source, _Names(names)
        self._pieces = self._right_side(list(source.pieces()))
        if not self._pieces:
            raise LsdError("the formula is empty")
        super().__init__([])
        self._starts: list[int] = []
        self._read()

    def tree(self) -> Tree:
        try:
            return self.formula()
        except Misread as misread:
            raise self._source.error(self._starts[misread.token], misread.cause) from None

    def _right_side(self, pieces: list[Piece]) -> list[Piece]:
        """An equation is never a comparison. Its left side is dropped if that only names the result."""
        depth, signs = 0, []
        for place, piece in enumerate(pieces):
            depth += (piece.text in ("(", "{")) - (piece.text in (")", "}"))
            signs += [place] if piece.text == "=" and not depth else []
        if not signs or signs[0] in (0, len(pieces) - 1):
            return pieces
        left, right = pieces[: signs[0]], pieces[signs[0] + 1 :]
        if self._is_label(left, right):
            return (
                self._right_side(right) if len(signs) <= 2 else self._refuse_equation(right, signs[1] - len(left) - 1)
            )
        return self._refuse_equation(pieces, signs[0])

    def _is_label(self, left: list[Piece], right: list[Piece]) -> bool:
        """A name such as g or g(R,S) that is no variable's, or a variable's that the right side uses too."""
        name = left[0].text
        shape = "".join("w" if piece.kind == "word" else piece.text for piece in left)
        if not re.fullmatch(r"w(\(w(,w)*\))?", shape):
            return False
        if left[1:]:
            return _function(name) not in _FUNCTIONS
        meant = self._names.meant(name)
        if not meant or (_USUAL_LABEL.fullmatch(name) and spelling(name) not in meant):
            return True
        return any(piece.kind == "word" and self._names.meant(piece.text) == meant for piece in right)

    def _refuse_equation(self, pieces: list[Piece], sign: int) -> list[Piece]:
        text, at = self._source.text, pieces[sign].start
        left, right = text[pieces[0].start : at].strip(), text[at + 1 :].strip()
        if right == "0":
            raise self._source.error(at, f"write one side without '=0': {shown(left)}")
        raise self._source.error(
            at,
            "this is an equation, and either side or their difference could be meant; "
            f"write it without '=', as {shown(right)} or {shown(f'{left}-({right})')}",
        )

    def _read(self) -> None:
        """The pieces as the parser's tokens. Outside braces, ';' may stand for ','."""
        opened: list[list[str]] = [[""]]  # for each open bracket, its function or itself, and a mark for each argument
        parting: dict[bool, set[str]] = {False: set(), True: set()}
        pieces = [Piece("sign", END, 0), *self._pieces, Piece("sign", END, len(self._source.text))]
        for before, piece, after in zip(pieces, pieces[1:], pieces[2:], strict=False):
            token: Token = piece.text
            if piece.text == "(" and self.tokens and isinstance(self.tokens[-1], Opening) and before.kind == "word":
                continue
            if piece.kind == "word":
                binds = opened[-1][0] == "LAMBDA" or (opened[-1][0] == "LET" and len(opened[-1]) % 2)
                if binds and before.text in ("(", ",", ";") and after.text in (",", ";"):
                    self._names.add(piece.text)
                token = self._word(piece, after.text == "(")
            elif piece.kind in ("number", "text"):
                token = Constant(float(piece.text) if piece.kind == "number" else piece.text[1:-1].replace('""', '"'))
            elif piece.kind == "raised":
                token = f"^{piece.text}"
            elif piece.text in (",", ";"):
                parting[in_braces := opened[-1][0] == "{"].add(piece.text)
                opened[-1].append(",")
                token = token if in_braces else ","
            if isinstance(token, Opening) or token in ("(", "{"):
                opened.append([token.name if isinstance(token, Opening) else piece.text])
            elif token in (")", "}") and len(opened) > 1:
                opened.pop()
            self._add(token, piece.start)
        self._add(END, pieces[-1].start)
        if ";" in parting[False] and "," in parting[False] | parting[True]:
            raise LsdError("the formula has both ',' and ';'; write decimals with a point and part arguments by commas")

    def _add(self, token: Token, start: int) -> None:
        self.tokens.append(token)
        self.signs.append(token if isinstance(token, str) else "operand")
        self._starts.append(start)

    def _word(self, piece: Piece, called: bool) -> Token:
        word, name, meant = piece.text, _function(piece.text), self._names.meant(piece.text)
        index = self._names.exact[meant[0]] if len(meant) == 1 else -1
        if called and index >= len(self._names.given):
            return Opening(str(index))
        if called and name in _FUNCTIONS:
            return Opening(name)
        if index >= 0:
            return Name("", str(index))
        if meant:
            cause = f"{shown(word)} may be {' or '.join(map(shown, meant))}; type it with the case of one of them"
        elif called:
            cause = f"{shown(word)} is not a known function; {suggest(name, _FUNCTIONS)}"
        elif name in ("TRUE", "FALSE") or fold(word) == "π":
            return Constant(math.pi if fold(word) == "π" else name == "TRUE")
        else:
            cause = f"{shown(word)} is not a variable; "
            cause += (
                f"for the function write {name}(...)"
                if name in _FUNCTIONS and len(name) > 1
                else suggest(word, self._names.given)
            )
            cause += " ('ー' is the long-vowel mark; type '-' for a minus)" if "ー" in word else ""
        raise self._source.error(piece.start, cause)

    def group(self) -> Tree:
        return self.expression()

    def may_give_a_function(self, name: str) -> bool:
        return name in ("LAMBDA", "()")

    def expression(self, looser: int = 0) -> Tree:
        """Excel ranks TRUE and FALSE above every number, so that a<x<b is never true."""
        tree = super().expression(looser)
        if isinstance(tree, Chain):
            logical = _is_logical(tree.first)
            for sign, other in tree.rest:
                if sign in COMPARISONS and logical != _is_logical(other):
                    raise Misread(
                        "this compares TRUE or FALSE with a number; for a<x<b write AND(a<x, x<b)", self.at - 1
                    )
                logical = sign in COMPARISONS
        return tree

    def operand(self) -> Tree:
        before = self.at
        tree = super().operand()
        if len(sign := self.signs[self.at]) > 1 and sign[0] == "^":
            while (
                before and self.signs[before - 1] in ("+", "-") and (before == 1 or self._expects_operand(before - 2))
            ):
                before -= 1
                if self.signs[before] == "-":
                    raise self._ambiguous_power()
            if before and self.signs[before - 1] == "^":
                raise self._ambiguous_power()
            self.at += 1
            tree = Chain(tree, [("^", Constant(float(sign[1:])))])
        return tree

    def _expects_operand(self, token: int) -> bool:
        sign = self.signs[token]
        return isinstance(self.tokens[token], Opening) or not (
            sign in ("operand", ")", "}", "%") or sign[1:2].strip("=>")
        )

    def _ambiguous_power(self) -> Misread:
        return Misread("a raised digit after '-' or '^' is ambiguous; add brackets, as in -(x²) or (-x)²", self.at)

    def call(self, name: str, args: tuple[Tree, ...], token: int) -> Tree:
        if name.isdigit():
            return Apply(name, args)
        kinds = WORKSHEET[name].kinds if name in WORKSHEET else ""
        least = WORKSHEET[name].required if name in WORKSHEET else FORMS[name][1][0]
        most = FORMS[name][1][-1] if name in FORMS else 10_000 if "(" in kinds else len(kinds.replace("|", ""))
        if not least <= len(args) <= most or (kinds and argument_kinds(kinds, len(args)) is None):
            wanted = f"{least}" if least == most else f"at least {least}" if most > 9 else f"{least} to {most}"
            raise Misread(f"{name} takes {wanted} argument{'s' if most > 1 else ''}, but has {len(args)}", token)
        if name == "IFS" and len(args) % 2:
            raise Misread("IFS takes pairs of a condition and a value", token)
        if any(arg is NOTHING for arg in (args if "|" not in kinds else args[:least])):
            raise Misread(f"an argument of {name} is empty", token)
        return Apply(name, args)


def _function(word: str) -> str:
    return function_name(fold(word))


def _is_logical(tree: Tree) -> bool:
    if isinstance(tree, Apply):
        inner = tree.name == "unary +" and _is_logical(tree.args[0])
        return inner or tree.name in ("AND", "OR", "NOT", "XOR", "TRUE", "FALSE") or tree.name.startswith("IS")
    if isinstance(tree, Chain):
        return tree.rest[-1][0] in COMPARISONS
    return isinstance(tree, Constant) and isinstance(tree.value, bool)
