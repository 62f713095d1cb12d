"""A parsed formula."""

from dataclasses import dataclass, field

COMPARISONS = ("<", "<=", ">", ">=", "=", "<>")
LOGICAL = (*COMPARISONS, "AND", "OR", "NOT", "XOR", "TRUE", "FALSE")


@dataclass(frozen=True)
class Node:
    """`op` is "number" or "variable" (with `value` its number or index), or a key of `functions.OPERATIONS`.

    a - b is SUM(a, negative(b)) and a / b is PRODUCT(a, reciprocal(b)), so that a long chain stays shallow.
    """

    op: str
    args: tuple["Node", ...] = ()
    value: float = 0.0
    used: frozenset[int] = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    size: int = field(init=False, compare=False, repr=False)
    _hash: int = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        own = frozenset([int(self.value)] if self.op == "variable" else [])
        object.__setattr__(self, "used", own.union(*(arg.used for arg in self.args)))
        object.__setattr__(self, "depth", 1 + max((arg.depth for arg in self.args), default=0))
        object.__setattr__(self, "size", 1 + sum(arg.size for arg in self.args))
        object.__setattr__(self, "_hash", hash((self.op, self.args, self.value)))

    def __hash__(self) -> int:
        return self._hash


def number(value: float) -> Node:
    return Node("number", value=value)


def negative(node: Node) -> Node:
    return number(-node.value) if node.op == "number" else Node("negative", (node,))


def difference(left: Node, right: Node) -> Node:
    return Node("SUM", (left, negative(right)))
