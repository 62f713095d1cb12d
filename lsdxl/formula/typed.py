"""Excel's grammar. From tightest to loosest: a leading minus, %, ^ (left to right), * and /, + and -, comparisons."""

import math
from collections.abc import Sequence

from lsdxl.errors import LsdError
from lsdxl.formula import graph
from lsdxl.formula.graph import COMPARISONS, LOGICAL, Node, negative, number
from lsdxl.formula.kernels import FOLDS, KERNELS
from lsdxl.formula.tokens import Source, Token
from lsdxl.text import fold, shown, suggest

FUNCTIONS = {name: (len(k.kinds.split("|")[0]), len(k.kinds.replace("|", ""))) for name, k in KERNELS.items()}
FUNCTIONS |= dict.fromkeys([*FOLDS, "SUMSQ", "AVERAGE", "MEDIAN", "IFS"], (1, 10_000))
FUNCTIONS |= dict.fromkeys(["TRUE", "FALSE", "NA", "PI"], (0, 0))
FUNCTIONS |= {"IF": (2, 3), "IFERROR": (2, 2), "POWER": (2, 2), "NOT": (1, 1)}
MAX_NESTING = 64
"""Levels of brackets and functions, as in Excel."""
MAX_DEPTH = 200
"""Levels of operations, which a chain such as a^b^c or --a deepens without brackets."""


def graph_of(text: str, names: Sequence[str], *, margin: bool = False) -> Node:
    tree = _Parser(Source(text, names)).formula()
    if margin and tree.op in (*LOGICAL, "TRUE", "FALSE"):
        raise LsdError(
            f"{shown(text)} gives TRUE or FALSE; "
            "write the margin alone, such as R-S, which is zero or negative at failure"
        )
    new: dict[Node, Node] = {}
    leaves = {"TRUE": graph.ONE, "FALSE": graph.ZERO, "PI": number(math.pi)}
    for node in graph.walk(tree):
        args = [new[arg] for arg in node.args]
        if node.op == "SUMSQ":
            new[node] = graph.call("SUM", *(graph.call("POWER", arg, number(2)) for arg in args))
        elif node.op == "AVERAGE":
            new[node] = graph.quotient(graph.call("SUM", *args), number(len(args)))
        else:
            new[node] = leaves.get(node.op) or node.with_args([*args, graph.ZERO][:3] if node.op == "IF" else args)
    return new[tree]


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.tokens = list(source.tokens())
        self.at = 0
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *signs: str) -> str:
        token = self.next
        if token.kind != "sign" or token.text not in signs:
            return ""
        self.at += 1
        return token.text

    def error(self, cause: str, token: Token | None = None) -> LsdError:
        return self.source.error((token or self.next).start, cause)

    def checked(self, node: Node) -> Node:
        if node.depth > MAX_DEPTH:
            raise self.error(f"the formula is more than {MAX_DEPTH} operations deep")
        return node

    def formula(self) -> Node:
        if self.next.kind == "end":
            raise LsdError("the formula is empty")
        if {",", ";"} <= {token.text for token in self.tokens}:
            raise LsdError("the formula has both ',' and ';'; write decimals with a point and part arguments by commas")
        node = self.comparison()
        if self.next.kind != "end":
            raise self.unexpected()
        return node

    def unexpected(self) -> LsdError:
        token = self.next
        if token.kind == "end":
            return self.error("a closing bracket is missing")
        if token.text == ")":
            return self.error("this bracket closes nothing")
        if token.text in (",", ";"):
            return self.error("a comma only parts a function's arguments; write numbers as 1234.5")
        if "ー" in token.text:
            return self.error("'ー' is the long-vowel mark; type '-' for a minus")
        return self.error(f"an operator is missing before {shown(token.text)}; write * to multiply")

    def comparison(self) -> Node:
        node = self.sum()
        while token := self.next if self.next.text in COMPARISONS else None:
            self.at += 1
            other = self.sum()
            if (node.op in LOGICAL) != (other.op in LOGICAL):  # Excel ranks TRUE and FALSE above every number
                raise self.error("this compares TRUE or FALSE with a number; for a<x<b write AND(a<x, x<b)", token)
            node = self.checked(Node(token.text, (node, other)))
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign == "+" else negative(term))
        return terms[0] if len(terms) == 1 else self.checked(Node("SUM", tuple(terms)))

    def product(self) -> Node:
        factors = [self.power()]
        while sign := self.take("*", "/"):
            factor = self.power()
            factors.append(factor if sign == "*" else Node("reciprocal", (factor,)))
        return factors[0] if len(factors) == 1 else self.checked(Node("PRODUCT", tuple(factors)))

    def power(self) -> Node:
        node = self.signed()
        while self.take("^"):
            node = self.checked(Node("POWER", (node, self.signed(exponent=True))))
        return node

    def signed(self, *, exponent: bool = False) -> Node:
        minuses = 0
        while sign := self.take("+", "-"):
            minuses += sign == "-"
        node = self.atom()
        if self.next.kind == "raised":
            if minuses or exponent:
                raise self.error("a raised digit after '-' or '^' is ambiguous; add brackets, as in -(x²) or (-x)²")
            node = Node("POWER", (node, number(float(self.next.text))))
            self.at += 1
        if minuses:
            node = negative(node) if minuses % 2 else negative(negative(node))
        while self.take("%"):
            node = self.checked(Node("PRODUCT", (node, Node("reciprocal", (number(100),)))))
        return self.checked(node)

    def atom(self) -> Node:
        token = self.next
        if token.kind not in ("number", "word") and token.text != "(":
            advice = "; write ^ for a power" if token.text == self.tokens[self.at - 1].text == "*" else ""
            raise self.error(f"a number, a variable or '(' is missing{advice}")
        self.at += 1
        if token.kind == "number":
            return number(float(token.text))
        if token.kind == "sign":
            return self.bracketed(many=False)[0]
        name = fold(token.text).upper().removeprefix("_XLFN.")
        if self.next.text == "(" and (name in FUNCTIONS or token.variable is None):
            return self.call(name, token)
        if token.variable is not None:
            return Node("variable", value=token.variable)
        if name in ("TRUE", "FALSE"):
            return Node(name)
        if fold(token.text) == "π":
            return number(math.pi)
        if name in FUNCTIONS:
            raise self.error(f"{shown(token.text)} is not a variable; for the function write {name}(...)", token)
        advice = suggest(token.text, self.source.names)
        if "ー" in token.text:
            advice += " ('ー' is the long-vowel mark; type '-' for a minus)"
        raise self.error(f"{shown(token.text)} is not a variable; {advice}", token)

    def call(self, name: str, token: Token) -> Node:
        if name not in FUNCTIONS:
            raise self.error(f"{shown(token.text)} is not a known function; {suggest(name, FUNCTIONS)}", token)
        self.at += 1
        args = [] if self.take(")") else self.bracketed(many=True)
        least, most = FUNCTIONS[name]
        if not least <= len(args) <= most:
            wanted = f"{least}" if least == most else f"at least {least}" if most > 9 else f"{least} or {most}"
            raise self.error(f"{name} takes {wanted} argument{'s' * (most > 1)}, but has {len(args)}", token)
        if name != "IFS":
            return Node(name, tuple(args))
        if len(args) % 2:
            raise self.error("IFS takes pairs of a condition and a value", token)
        node = Node("NA")
        for condition, value in zip(args[-2::-2], args[::-2], strict=True):
            node = self.checked(Node("IF", (condition, value, node)))
        return node

    def bracketed(self, *, many: bool) -> list[Node]:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise self.error(f"brackets are nested more than {MAX_NESTING} deep")
        nodes = [self.comparison()]
        while many and self.take(",", ";"):
            nodes.append(self.comparison())
        if not self.take(")"):
            raise self.unexpected()
        self.nesting -= 1
        return nodes
