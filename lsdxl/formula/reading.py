"""A typed formula as a syntax tree: its names, any "g =" before it, and checks for slips that Excel would let pass."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lsdxl.errors import LsdError
from lsdxl.formula import functions as _functions  # noqa: F401 (fills the tables)
from lsdxl.formula.graph import COMPARISONS
from lsdxl.formula.parser import END, NOTHING, Misread, Opening, Parser, Token
from lsdxl.formula.saved import function_name
from lsdxl.formula.scope import FORMS, MAX_ARGUMENTS, WORKSHEET, argument_kinds
from lsdxl.formula.syntax import Apply, Chain, Constant, Name, Tree
from lsdxl.formula.wording import Piece, Source, spelling
from lsdxl.text import fold, shown, suggest, tr

_USUAL_LABEL = re.compile(r"[gz][0-9]*", re.IGNORECASE)
_NEEDS_A_SHEET = ("INDIRECT", "OFFSET", "ROW", "COLUMN", "NOW", "TODAY")
_FUNCTIONS = dict.fromkeys(name for name in (*WORKSHEET, *FORMS) if name not in _NEEDS_A_SHEET)
_UNMISTAKABLE = ("ABS", "SQRT", "EXP", "LN", "LOG", "LOG10", "MIN", "MAX", "SUM", "SIGN", "INT", "SIN", "COS", "TAN")
"""Before a bracket these are functions, even if a variable has the same name."""
_RAISED = "raised "


def tree_of(text: str, names: Sequence[str]) -> Tree:
    """In it, a variable goes by its index, and a name that LET or LAMBDA gives by a number after those."""
    source, known = Source(text, names), _Names(names)
    pieces = _right_side(source, known, list(source.pieces()))
    if not pieces:
        raise LsdError(tr("the formula is empty", "式が空です"))
    starts, tokens = zip(*_tokens(source, known, pieces), strict=True)
    try:
        return _Checking(list(tokens)).formula()
    except Misread as misread:
        raise source.error(starts[misread.token], misread.cause) from None


class _Names:
    """A name means the variable that is spelled so, or else any that differ just in case."""

    def __init__(self, names: Sequence[str]) -> None:
        self.given = names
        self.known = list(map(spelling, names))
        if len(set(self.known)) < len(names):
            twice = next(name for name in names if self.known.count(spelling(name)) > 1)
            raise LsdError(
                tr(f"two variables have the name {shown(twice)}", f"名前が {shown(twice)} の変数が 2 つあります")
            )

    def meant(self, word: str) -> list[int]:
        spelled = spelling(word)
        if spelled in self.known:
            return [self.known.index(spelled)]
        return [index for index, name in enumerate(self.known) if fold(name) == fold(spelled)]


def _right_side(source: Source, names: _Names, pieces: list[Piece]) -> list[Piece]:
    """An equation is never a comparison. Its left side is dropped if that only names the result."""
    depths = list(itertools.accumulate((piece.text in ("(", "{")) - (piece.text in (")", "}")) for piece in pieces))
    opening = len(list(itertools.takewhile(lambda piece: piece.text == "(", pieces)))
    closing = len(list(itertools.takewhile(lambda piece: piece.text == ")", reversed(pieces))))
    outer = max(0, min(opening, closing, *depths[opening : len(pieces) - closing]))  # brackets around the whole
    start, end = outer, len(pieces) - outer
    for place, piece in enumerate(pieces):
        if piece.text == "=" and depths[place] == outer and start < place < end - 1:
            if not _is_label(names, pieces[start:place], pieces[place + 1 : end]):
                left = source.text[pieces[start].start : piece.start]
                right = source.text[piece.start + 1 : pieces[end].start if outer else None]
                raise source.error(piece.start, _about_an_equation(left.strip(), right.strip()))
            start = place + 1
    return pieces[:outer] + pieces[start:]


def _is_label(names: _Names, left: list[Piece], right: list[Piece]) -> bool:
    """A name such as g or g(R,S) that is no variable's; or G or Z, if the right side uses that variable too.

    Any other variable on both sides may be an implicit equation, as in N=A*fy*(1-N/Ncr).
    """
    name = left[0].text
    if not re.fullmatch(r"w(\(w(,w)*\))?", "".join("w" if piece.kind == "word" else piece.text for piece in left)):
        return False
    meant = names.meant(name)
    if left[1:]:
        return _function(name) not in _FUNCTIONS and (not meant or bool(_USUAL_LABEL.fullmatch(name)))
    if not meant or not _USUAL_LABEL.fullmatch(name):
        return not meant
    is_used = any(piece.kind == "word" and names.meant(piece.text) == meant for piece in right)
    return is_used or spelling(name) not in names.known


def _about_an_equation(left: str, right: str) -> str:
    if right == "0":
        return tr(
            f"write one side alone, without '=0': {shown(left)}",
            f"'=0' を除き、左辺だけを書いてください: {shown(left)}",
        )
    return tr(
        "this is an equation, and its right side or the difference of its sides could be meant; "
        f"write it without '=', as {shown(right)} or {shown(f'{left}-({right})')}",
        "等式になっており、右辺と両辺の差のどちらの意味か分かりません。"
        f"'=' を使わず、{shown(right)} または {shown(f'{left}-({right})')} と書いてください",
    )


@dataclass
class _Bracket:
    opener: str
    piece: Piece
    known: int
    """The names that were known before it."""
    argument: int = 0
    given: str = ""
    """The name that LET is giving, which is not known inside its own value."""


def _tokens(source: Source, names: _Names, pieces: list[Piece]) -> Iterator[tuple[int, Token]]:
    """Each with its place in the text. Outside braces, ';' may stand for ','."""
    commas = semicolons = False
    token: Token = END
    edge = Piece("sign", END, len(source.text))
    opened = [_Bracket("", edge, len(names.known))]
    for before, piece, after in zip([edge, *pieces], [*pieces, edge], [*pieces[1:], edge, edge], strict=True):
        inside = opened[-1]
        if isinstance(token, Opening) and before.kind == "word":  # its bracket
            continue
        token = _RAISED + piece.text if piece.kind == "raised" else piece.text
        if piece.kind == "word":
            binds = inside.opener == "LAMBDA" or (inside.opener == "LET" and inside.argument % 2 == 0)
            binds = binds and before.text in ("(", ",", ";")
            if binds and after.text == "=" and not names.meant(piece.text):
                raise source.error(
                    after.start,
                    tr(
                        "a comma parts a name from its value, as in LET(a, R-S, 2*a)",
                        "名前と値は LET(a, R-S, 2*a) のようにカンマで区切ってください",
                    ),
                )
            if binds and after.text in (",", ";"):
                inside.given = spelling(piece.text)
                token = Name("", str([*names.known, inside.given].index(inside.given)))
            else:
                token = _word(source, names, piece, called=after.text == "(")
        elif piece.kind in ("number", "text"):
            token = Constant(float(piece.text) if piece.kind == "number" else piece.text[1:-1].replace('""', '"'))
        elif token in (",", ";"):
            commas, inside.argument = commas or token == ",", inside.argument + 1
            if inside.given and (inside.opener == "LAMBDA" or inside.argument % 2 == 0):
                names.known.append(inside.given)
                inside.given = ""
            if token == ";" and inside.opener != "{":
                semicolons, token = True, ","
        if isinstance(token, Opening) or token in ("(", "{"):
            opened.append(_Bracket(token.name if isinstance(token, Opening) else piece.text, piece, len(names.known)))
        elif token in (")", "}") and opened[1:]:
            del names.known[opened.pop().known :]
            if inside.opener in _FUNCTIONS and not inside.argument and before.text != "(":
                _refuse_missing_times(source, names, inside.piece)
        yield piece.start, token
    if commas and semicolons:
        raise LsdError(
            tr(
                "the formula has both ',' and ';'; write decimals with a point and part arguments by commas",
                "式に ',' と ';' の両方があります。小数点はピリオド、引数の区切りはカンマにしてください",
            )
        )


def _refuse_missing_times(source: Source, names: _Names, piece: Piece) -> None:
    """With variables of those names, phi(R) and N(1+e) are more likely products than Excel's PHI and N."""
    word, name = spelling(piece.text), _function(piece.text)
    told_by_capitals = len(name) > 1 and name not in names.known
    if name in _UNMISTAKABLE or not names.meant(word) or (told_by_capitals and word == name):
        return
    instead = (
        tr(f"write {name}(...)", f" {name}(...) と書いてください")
        if told_by_capitals
        else tr("rename the variable", "変数名を変えてください")
    )
    raise source.error(
        piece.start,
        tr(
            f"{shown(word)} is both a variable and a function; to multiply write {word}*(...), "
            f"and for the function {instead}",
            f"{shown(word)} は変数名でも関数名でもあります。掛け算なら {word}*(...) と書き、関数なら{instead}",
        ),
    )


def _function(word: str) -> str:
    return function_name(fold(word))


def _word(source: Source, names: _Names, piece: Piece, *, called: bool) -> Token:
    word, name, meant = piece.text, _function(piece.text), names.meant(piece.text)
    if called and name in _FUNCTIONS:
        return Opening(name)
    if len(meant) == 1:
        return Opening(str(meant[0])) if called and meant[0] >= len(names.given) else Name("", str(meant[0]))
    if meant:
        candidates = tr(" or ", " または ").join(shown(names.known[index]) for index in meant)
        cause = tr(
            f"{shown(word)} may be {candidates}; type it with the case of one of them",
            f"{shown(word)} は {candidates} のどれか分かりません。大文字と小文字を変数名に合わせてください",
        )
    elif called:
        cause = tr(
            f"{shown(word)} is not a known function; {suggest(name, _FUNCTIONS)}",
            f"{shown(word)} という関数はありません。{suggest(name, _FUNCTIONS)}",
        )
    elif name in ("TRUE", "FALSE") or fold(word) == "π":
        return Constant(math.pi if fold(word) == "π" else name == "TRUE")
    elif name in _FUNCTIONS and len(name) > 1:
        cause = tr(
            f"{shown(word)} is not a variable; for the function write {name}(...)",
            f"{shown(word)} は変数ではありません。関数なら {name}(...) と書いてください",
        )
    else:
        cause = tr(
            f"{shown(word)} is not a variable; {suggest(word, names.given)}",
            f"{shown(word)} は変数ではありません。{suggest(word, names.given)}",
        )
        cause += (
            tr(
                " ('ー' is the long-vowel mark; type '-' for a minus)",
                "('ー' は長音記号です。マイナスは '-' で入力してください)",
            )
            if "ー" in word
            else ""
        )
    raise source.error(piece.start, cause)


class _Checking(Parser):
    def group(self) -> Tree:
        return self.expression()

    def may_give_a_function(self, name: str) -> bool:
        return name in ("LAMBDA", "()")

    def operation(self, left: Chain, sign: str, right: Tree, token: int) -> None:
        """Excel ranks TRUE and FALSE above every number, so that a<x<b is never true."""
        if sign in COMPARISONS and _is_logical(left) != _is_logical(right):
            raise Misread(
                tr(
                    "this compares TRUE or FALSE with a number; for a<x<b write AND(a<x, x<b)",
                    "TRUE または FALSE を数値と比較しています。a<x<b は AND(a<x, x<b) と書いてください",
                ),
                token,
            )
        super().operation(left, sign, right, token)

    def operand(self, leading: Sequence[str] = ()) -> Tree:
        before = self.at - len(leading) - 1
        tree = super().operand()
        if (sign := self.signs[self.at]).startswith(_RAISED):
            if "-" in leading or self.signs[before] == "^":
                raise Misread(
                    tr(
                        "a raised digit after '-' or '^' is ambiguous; add brackets, as in -(x²) or (-x)²",
                        "'-' や '^' の後の上付き数字は意味が定まりません。-(x²) や (-x)² のように括弧を付けてください",
                    ),
                    self.at,
                )
            self.at += 1
            tree = Chain(tree, [("^", Constant(float(sign.removeprefix(_RAISED))))])
        return tree

    def call(self, name: str, args: tuple[Tree, ...], token: int) -> Tree:
        kinds = WORKSHEET[name].kinds if name in WORKSHEET else ""
        if name in WORKSHEET:
            least, most = WORKSHEET[name].required, MAX_ARGUMENTS if "(" in kinds else len(kinds.replace("|", ""))
        else:
            counts = FORMS[name][1] if name in FORMS else range(MAX_ARGUMENTS + 1)
            least, most = counts[0], counts[-1]
        if not least <= len(args) <= most or (kinds and argument_kinds(kinds, len(args)) is None):
            raise Misread(_about_arguments(name, least, most, len(args)), token)
        if name == "IFS" and len(args) % 2:
            raise Misread(
                tr("IFS takes pairs of a condition and a value", "IFS には条件と値を組で指定してください"), token
            )
        if any(arg is NOTHING for arg in (args[:least] if "|" in kinds else args)):
            raise Misread(tr(f"an argument of {name} is empty", f"{name} に空の引数があります"), token)
        return Apply(name, args)


def _about_arguments(name: str, least: int, most: int, count: int) -> str:
    span = (
        f"{least}"
        if least == most
        else tr(f"{least} or {most}", f"{least} 個または {most}")
        if most == least + 1
        else tr(f"{least} to {most}", f"{least}～{most}")
    )
    wanted = tr(f"at least {least}", f"最低 {least}") if most >= MAX_ARGUMENTS else span
    return tr(
        f"{name} takes {wanted} argument{'s' if most > 1 else ''}, but has {count}",
        f"{name} の引数は {wanted} 個ですが、{count} 個指定されています",
    )


def _is_logical(tree: Tree) -> bool:
    if isinstance(tree, Chain):
        return tree.rest[-1][0] in COMPARISONS if tree.rest else _is_logical(tree.first)
    if isinstance(tree, Apply):
        named = tree.name in ("AND", "OR", "NOT", "XOR", "TRUE", "FALSE") or re.fullmatch("IS[A-Z]+", tree.name)
        return bool(named) or (tree.name == "unary +" and _is_logical(tree.args[0]))
    return isinstance(tree, Constant) and isinstance(tree.value, bool)
