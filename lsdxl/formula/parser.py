"""Excel's grammar. From tightest to loosest: ranges, a leading minus, %, ^ (left to right), * /, + -, &, comparisons.

Its tokens come from `saved`, for a cell's formula, or from `typed`, for a limit state.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from lsdxl.formula.graph import COMPARISONS
from lsdxl.formula.operands import OMITTED, Array
from lsdxl.formula.syntax import Apply, Chain, Constant, Name, Range, Tree
from lsdxl.text import tr

MAX_NESTING = 64
"""Levels of brackets, as in Excel."""


class Opening(NamedTuple):
    """A function's name with its bracket."""

    name: str


Token: TypeAlias = Constant | Range | Name | Apply | Opening | str
"""Text is a sign, or END."""
END = ""

_BINDING = dict.fromkeys(COMPARISONS, 1) | {"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}
_AFTER_AN_OPERAND = {*_BINDING, ",", ")", END}
_ON_REFERENCES = (":", " ")
_HUNDRED = Constant(100.0)
NOTHING = Constant(OMITTED)


class Misread(Exception):
    def __init__(self, cause: str, token: int) -> None:
        self.cause, self.token = cause, token


class Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.signs = [token if type(token) is str else "operand" for token in tokens]
        self.at = 0
        self._nesting = 0
        self._bracketed: Tree | None = None

    def formula(self) -> Tree:
        tree = self.group()
        if self.signs[self.at] != END:
            raise self.unexpected()
        return Apply("unary +", (tree,)) if tree is self._bracketed else tree  # then a last sum keeps its round-off

    def unexpected(self) -> Misread:
        sign = self.signs[self.at]
        if sign == END:
            return Misread(tr("a closing bracket is missing", "閉じ括弧がありません"), self.at)
        if sign in (")", "}"):
            return Misread(tr("this bracket closes nothing", "この括弧に対応する開き括弧がありません"), self.at)
        if sign in (",", ";"):
            return Misread(
                tr(
                    "a comma only parts a function's arguments; write numbers as 1234.5",
                    "カンマは関数の引数の区切りにだけ使えます。数値は 1234.5 のように書いてください",
                ),
                self.at,
            )
        return Misread(
            tr("an operator is missing; write * to multiply", "演算子がありません。掛け算には * を書いてください"),
            self.at,
        )

    def group(self) -> Tree:
        """An expression, or a union of ranges."""
        tree = self.expression()
        while self.signs[self.at] == ",":
            self.at += 1
            tree = Apply(",", (tree, self.expression()))
        return tree

    def expression(self, looser: int = 0) -> Tree:
        """As far as its operators bind more tightly than `looser`."""
        first: Any = self.tokens[self.at]
        if type(first) in (Range, Constant) and self.signs[self.at + 1] in _AFTER_AN_OPERAND:  # the commonest case
            self.at += 1
        else:
            first = self.signed()
        if _BINDING.get(self.signs[self.at], 0) <= looser:
            return first  # type: ignore[no-any-return]
        chain = Chain(first, [])
        while (binding := _BINDING.get(sign := self.signs[token := self.at], 0)) > looser:
            self.at += 1
            self.operation(chain, sign, self.expression(binding), token)
        return chain

    def operation(self, left: Chain, sign: str, right: Tree, token: int) -> None:
        left.rest.append((sign, right))

    def signed(self) -> Tree:
        start = self.at
        while self.signs[self.at] in ("+", "-", "@"):
            self.at += 1
        leading = self.signs[start : self.at]
        tree = self.operand(leading)
        if self.signs[self.at] in _ON_REFERENCES:
            tree = self._references(tree, len(_ON_REFERENCES))
        if leading:
            tree = Apply("SINGLE", (tree,)) if "@" in leading else tree
            minuses = leading.count("-")
            for _ in range(2 - minuses % 2 if minuses else 0):  # -- makes a number of TRUE
                tree = Apply("unary -", (tree,))
            tree = Apply("unary +", (tree,)) if "+" in leading and not minuses else tree
        if self.signs[self.at] == "%":
            tree = Chain(tree, [])
            while self.signs[self.at] == "%":
                self.at += 1
                tree.rest.append(("/", _HUNDRED))
        return tree

    def _references(self, tree: Tree, levels: int) -> Tree:
        while (sign := self.signs[self.at]) in _ON_REFERENCES[:levels]:
            self.at += 1
            tree = Apply(sign, (tree, self._references(self.operand(), _ON_REFERENCES.index(sign))))
        return tree

    def operand(self, leading: Sequence[str] = ()) -> Tree:
        """What follows any `leading` signs."""
        start = self.at
        token = self.tokens[start]
        tree: Tree
        if isinstance(token, Opening):
            tree = self.call(token.name, self._arguments(), start)
        elif not isinstance(token, str):
            self.at += 1
            tree = token
        elif token == "(":
            self._open()
            tree = self.group()
            self._close(")")
            self._bracketed = tree
        elif token == "{":
            tree = self._array()
        else:
            advice = (
                tr("; write ^ for a power", "。べき乗には ^ を使ってください")
                if token == self.signs[start - 1] == "*"
                else ""
            )
            raise Misread(
                tr(f"a number, a variable or '(' is missing{advice}", f"数値、変数または '(' がありません{advice}"),
                start,
            )
        while self.signs[self.at] == "(" and isinstance(tree, Apply) and self.may_give_a_function(tree.name):
            tree = Apply("()", (tree, *self._arguments()))
        if self.signs[self.at] == "#":
            self.at += 1
            tree = Apply("ANCHORARRAY", (tree,))
        return tree

    def may_give_a_function(self, name: str) -> bool:
        return not name.startswith("unary")

    def call(self, name: str, args: tuple[Tree, ...], token: int) -> Tree:
        return Apply(name, args)

    def _open(self) -> None:
        self.at += 1
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            raise Misread(
                tr(
                    f"brackets are nested more than {MAX_NESTING} deep",
                    f"括弧の入れ子が {MAX_NESTING} 段を超えています",
                ),
                self.at,
            )

    def _close(self, sign: str) -> None:
        if self.signs[self.at] != sign:
            raise self.unexpected()
        self.at += 1
        self._nesting -= 1

    def _arguments(self) -> tuple[Tree, ...]:
        self._open()
        args: list[Tree] = []
        while self.signs[self.at] != ")" or args:
            args.append(NOTHING if self.signs[self.at] in (",", ")") else self.expression())
            if self.signs[self.at] != ",":
                break
            self.at += 1
        self._close(")")
        return tuple(args)

    def _array(self) -> Tree:
        """Unlike Excel's, it may hold more than constants: {R1,R2,R3}."""
        start = self.at
        self._open()
        rows = [[_signed_constant(self.expression())]]
        while (sign := self.signs[self.at]) in (",", ";"):
            self.at += 1
            if sign == ";":
                rows.append([])
            rows[-1].append(_signed_constant(self.expression()))
        self._close("}")
        if len(set(map(len, rows))) > 1:
            raise Misread(tr("the rows of this array differ in length", "この配列は行ごとに長さが異なります"), start)
        cells = [[item.value for item in row if isinstance(item, Constant)] for row in rows]
        if all(len(row) == len(rows[0]) and Array not in map(type, row) for row in cells):
            return Constant(Array.of(cells))  # type: ignore[arg-type]
        return Apply("VSTACK", tuple(Apply("HSTACK", tuple(row)) for row in rows))


def _signed_constant(tree: Tree) -> Tree:
    match tree:
        case Apply("unary -" | "unary +", (Constant(float(number)),)):
            return Constant(0.0 - number if tree.name == "unary -" else number)
    return tree
