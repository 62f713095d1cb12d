"""What a cell means as a limit state: a margin that fails at zero or below, a verdict in words, or a count of NG."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lsdxl.arrays import Array
from lsdxl.errors import LsdError
from lsdxl.formula.graph import LOGICAL, ONE, ZERO, Node, call, constant, difference, negative, number, substitute, walk
from lsdxl.formula.program import Expression
from lsdxl.formula.values import Cell, CellError
from lsdxl.formula.varying import Worded, as_number, outcomes, where
from lsdxl.text import Text, fold, shown, tr

_FAILS = re.compile(
    r"(^|[^a-z])(n\.?g|nok|fail(s|ed|ure)?|no good|not? (o\.?k|good|safe|adequate|satisf\w+|acceptable|pass\w*)"
    r"|un(safe|satisf\w+|acceptable|stable)|inadequate|insufficient|overstress\w*|revise|redesign)($|[^a-z])"
    r"|^(out|否|アウト|危険|[×✕✖✗✘☓❌])\W*$|不可|不合格|不適|不足|満足しない|満たさない"
)
_PASSES = re.compile(
    r"(^|[^a-z])(o\.?k|okay|pass(es|ed)?|safe|good|adequate|satisfactory|satisfied|acceptable)($|[^a-z])"
    r"|^(可|適|適合|合|合格|良|満足|安全|[○◯〇◎✓✔☑✅])\W*$"
)
_NEGATED = re.compile(r"\bnot\b|n't|ない|不")
_NOT_CHECKED = re.compile(r"n/?a|n\.a\.?|not (applicable|required)|-+|対象外|検討不要|該当なし")
_INEQUALITIES = ("<", "<=", ">", ">=")
_COUNTING = frozenset({"SUM", "PRODUCT", "MAX", "MIN", "negative", "IF", "IFERROR"})

TRUE_IS_OK = Text("TRUE in {} is read as OK", "{} の TRUE は OK とみなしました")
IS_A_COUNT = Text("{} is read as a count of NG, which fails above 0", "{} は NG の個数(0 を超えると破壊)とみなしました")
IS_A_RATIO = Text(
    "{} looks like a ratio, but is read as a margin that fails at 0 or below: "
    "use 1 - utilisation, or safety factor - 1",
    "{} は比のように見えますが、0 以下で破壊する余裕とみなします。「1 - 検定比」または「安全率 - 1」を使ってください",
)


class Reading(NamedTuple):
    g: Node
    """Zero or negative at failure."""
    is_verdict: bool = False
    note: Text | None = None


def fails(word: str) -> bool | None:
    """None for a word that is no verdict."""
    word = fold(word)
    if _FAILS.search(word):
        return True
    return False if _PASSES.search(word) and not _NEGATED.search(word) else None


def read_margin(value: Cell, place: str, x: Array, shown_verdicts: Iterable[bool]) -> Reading:
    """`x` holds the sheet's own inputs, and `shown_verdicts` whether each verdict that the cell reads fails there."""
    found = [outcome for outcome in outcomes(value) if not isinstance(outcome, CellError)]
    words = [outcome for outcome in found if isinstance(outcome, str | Worded)]
    if words and len(words) == len(found):
        failing = _failing_words([_word(word) for word in words], place)
        return _verdict(where(value, lambda o: isinstance(o, str | Worded) and _word(o) in failing), x)
    node = as_number(value)
    if found and all(isinstance(outcome, bool) for outcome in found):
        if not _at(node, x):
            raise _ambiguous(place, "FALSE", f"IF({place},")
        return _verdict(call("NOT", node), x, TRUE_IS_OK.format(place))
    if not _is_count(node):
        return Reading(node, note=IS_A_RATIO.format(place) if _is_ratio(node) else None)
    count = _at(node, x)
    if (count > 0) != any(shown_verdicts):
        raise _ambiguous(place, f"{count:g}", f"IF({place}=0,")
    return _verdict(call(">", node, ZERO), x, IS_A_COUNT.format(place))


def _word(outcome: str | Worded) -> str:
    return outcome.start if isinstance(outcome, Worded) else outcome


def _at(node: Node, x: Array) -> float:
    return float(Expression(node)(x[:, None])[0])


def _failing_words(words: list[str], place: str) -> set[str]:
    """A word that we do not know is the opposite of the known ones, if it is the only such word and they all agree."""
    meanings = {word: fails(word) for word in words if not _NOT_CHECKED.fullmatch(fold(word))}
    unknown = [word for word, meaning in meanings.items() if meaning is None]
    known = set(meanings.values()) - {None}
    if len(unknown) == 1 and len(known) == 1:
        meanings[unknown[0]] = not known.pop()
    elif unknown:
        raise LsdError(
            tr(
                f"{place} can give {shown(unknown[0])}, and lsdxl cannot tell whether that passes or fails; refer to a "
                "cell that gives OK or NG, or to a margin that is zero or negative at failure",
                f"{place} は {shown(unknown[0])} になることがあり、合否を判別できません。"
                "OK か NG を返すセル、または破壊時に 0 以下になる余裕のセルを参照してください",
            )
        )
    return {word for word, meaning in meanings.items() if meaning}


def _ambiguous(place: str, value: str, start: str) -> LsdError:
    return LsdError(
        tr(
            f"{place} gives {value}, which could mean either that the design passes or that it fails; refer to a cell "
            f'that says which, such as ={start}"OK","NG") or ={start}"NG","OK")',
            f"{place} の値 {value} は、合格とも不合格とも解釈できます。"
            f'={start}"OK","NG") または ={start}"NG","OK") のように、合否を明示したセルを参照してください',
        )
    )


def only_counts(node: Node) -> bool:
    """Whether its value is made of conditions and constants alone."""
    return all(each.op in LOGICAL or each.op in _COUNTING or not each.used for each in _counted(node))


def _is_count(node: Node) -> bool:
    """Whether it only counts conditions and is never negative, so that it would be a strange margin."""
    if not node.used or not only_counts(node):
        return False
    ranges: dict[Node, tuple[float, float]] = {}
    for each in _counted(node):
        if not each.used:
            ranges[each] = constant(each), constant(each)
        else:
            ranges[each] = (0, 1) if each.op in LOGICAL else _range(each.op, [ranges[arg] for arg in _values_of(each)])
    return ranges[node][0] >= 0


def _values_of(node: Node) -> tuple[Node, ...]:
    if node.op not in _COUNTING or not node.used:
        return ()
    return node.args[1:] if node.op == "IF" else node.args


def _counted(root: Node) -> list[Node]:
    """The nodes that make up a count's value, arguments first: not those that only decide a condition."""
    needed = {root}
    order = walk(root, stop=lambda node: not _values_of(node))
    for node in reversed(order):
        if node in needed:
            needed.update(_values_of(node))
    return [node for node in order if node in needed]


def _range(op: str, ranges: list[tuple[float, float]]) -> tuple[float, float]:
    lows, highs = zip(*ranges, strict=True)
    if op == "SUM":
        return sum(lows), sum(highs)
    if op == "negative":
        return -highs[0], -lows[0]
    if op == "PRODUCT":
        ends = [1.0]
        for pair in ranges:
            ends = [end * factor for end in (min(ends), max(ends)) for factor in pair]
        return min(ends), max(ends)
    return max(lows) if op == "MAX" else min(lows), min(highs) if op == "MIN" else max(highs)


def _is_ratio(node: Node) -> bool:
    """A quotient of which neither side is a difference, such as a utilisation or a safety factor."""
    if node.op in ("MAX", "ABS"):
        return all(_is_quotient(arg) for arg in node.args if arg.used)
    return _is_quotient(node)


def _is_quotient(node: Node) -> bool:
    factors = node.args if node.op == "PRODUCT" else ()
    is_difference = any(factor.op == "SUM" and any(arg.op == "negative" for arg in factor.args) for factor in factors)
    return any(factor.op == "reciprocal" for factor in factors) and not is_difference


def comparisons(g: Node) -> list[Node]:
    """The inequalities between quantities that a verdict rests on: not those of counts, nor those inside a quantity."""
    found = []
    needed = {g}
    for node in reversed(walk(g)):
        if node in needed and node.op in _INEQUALITIES and not all(map(only_counts, node.args)):
            found.append(node)
        elif node in needed:
            needed.update(node.args)
    return found[::-1]


def sole_margin(g: Node) -> Node | None:
    """The difference of the sides of a verdict's comparison, negative on the failing side. None if it has several."""
    tests = comparisons(g)
    if len(tests) != 1 or (if_true := substitute(g, {tests[0]: ONE})).used:
        return None
    excess = difference(*(tests[0].args if tests[0].op in (">", ">=") else tests[0].args[::-1]))
    return excess if if_true is ONE else negative(excess)


def _verdict(failed: Node, x: Array, note: Text | None = None) -> Reading:
    return Reading(call("IF", _with_errors_kept(failed, x), number(-1), ONE), True, note)


def _with_errors_kept(failed: Node, x: Array) -> Node:
    """COUNTIF(checks, "NG") skips a check that gives an error value. Here such a check is undefined, never passed."""
    skipping = [n for n in walk(failed) if n.op == "IFERROR" and n.args[0].op in LOGICAL and n.args[1] is ZERO]
    with_all, with_none = (_at(substitute(failed, dict.fromkeys(skipping, end)), x) for end in (ONE, ZERO))
    return substitute(failed, {node: node.args[0] for node in skipping}) if with_all > with_none else failed
