"""Multiplying a formula through by its denominators, so that either side of a pole is a smooth piece."""

from collections.abc import Callable, Iterator

from lsdxl.probability.expression.tree import Node, negative
from lsdxl.reliability.pieces import Branch

_MOST_POLES = 3


def _denominators(node: Node) -> Iterator[Node]:
    """Those that are reached through sums and products alone."""
    if node.op == "reciprocal" and node.used:
        yield node.args[0]
    elif node.op in ("SUM", "PRODUCT", "negative"):
        for arg in node.args:
            yield from _denominators(arg)


def _times(node: Node, factor: Node) -> Node:
    """The product, with the factor cancelled where it divides."""
    if node.op == "reciprocal" and node.args[0] == factor:
        return Node("number", value=1)
    if factor not in _denominators(node):
        return Node("PRODUCT", (node, factor))
    if node.op != "PRODUCT":
        return Node(node.op, tuple(_times(arg, factor) for arg in node.args))
    i = next(i for i, arg in enumerate(node.args) if factor in _denominators(arg))
    return Node("PRODUCT", (*node.args[:i], _times(node.args[i], factor), *node.args[i + 1 :]))


def without_poles(branch: Branch, changes_sign: Callable[[Node], bool]) -> list[Branch]:
    """The same points, as a branch for each side of each pole. A branch with too many is left as it is.

    So is a lone formula, since rays find the band beside its pole.
    """
    if len(branch) == 1:
        return [branch]
    poles = list(filter(changes_sign, dict.fromkeys(each for node in branch for each in _denominators(node))))
    sides = [branch]
    for pole in poles if len(poles) <= _MOST_POLES else ():
        split = []
        for side in sides:
            kept = tuple(node for node in side if pole not in _denominators(node))
            cleared = tuple(_times(node, pole) for node in side if pole in _denominators(node))
            split += [(*kept, *cleared, negative(pole)), (*kept, *map(negative, cleared), pole)]
        sides = split
    return sides
