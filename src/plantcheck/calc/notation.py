"""What the text and MathML back ends share: the order of operations, and where a formula needs brackets."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from plantcheck.calc.expr import Across, Apply, Const, Expr, Input, Language, Pick, Quantity, Root, Text
from plantcheck.calc.rounding import MISSING, split


class Rank(IntEnum):
    """How tightly a part holds together."""

    CHOICE = 0
    OR = 1
    AND = 2
    RELATION = 3
    SUM = 4
    NEGATIVE = 5
    PRODUCT = 6
    POWER = 7
    ATOM = 8


class Part(NamedTuple):
    markup: str
    rank: Rank = Rank.ATOM


RELATIONS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "=": "=", "!=": "≠"}
SIGNS = {"+": "+", "-": "−"}
_WORDS = {
    "and": Text("and", "かつ"),
    "or": Text("or", "または"),
    "not": Text("not", "否定"),
    "given": Text("given", "入力あり"),
    "first": Text("first given", "入力優先"),
    "if": Text("if", "条件"),
    "otherwise": Text("otherwise", "その他"),
    "true": Text("yes", "はい"),
    "false": Text("no", "いいえ"),
    "root": Text("root of", "解"),
}
_ACROSS = {
    "sum": ("Σ", Text("", "")),
    "max": ("max", Text("rows", "各行")),
    "min": ("min", Text("rows", "各行")),
    "sum_so_far": ("Σ", Text("up to here", "この行まで")),
    "sum_from_here": ("Σ", Text("from here on", "この行以降")),
    "previous": ("", Text("row before", "前の行")),
    "next": ("", Text("row after", "次の行")),
}


def truth_word(truth: bool, language: Language) -> str:
    return _WORDS["true" if truth else "false"].say(language)


def symbol_parts(quantity: Quantity) -> tuple[str, str]:
    """A symbol's letter and its subscript. A column that has no symbol goes by its name, whole."""
    if isinstance(quantity, Input) and quantity.symbol == quantity.name:
        return quantity.symbol, ""
    letter, _, subscript = quantity.symbol.partition("_")
    return letter, subscript


def _is_plain_number(node: Expr) -> bool:
    return isinstance(node, Const) and not node.symbol


def _starts_with_number(node: Expr) -> bool:
    while isinstance(node, Apply) and node.op in ("*", "**", "/", "radians"):
        node = node.args[0]
    return _is_plain_number(node)


class Notation(ABC):
    """Prints a formula down to its named quantities. With `numeric`, every product gets a cross."""

    def __init__(self, language: Language = "en", *, numeric: bool = False) -> None:
        self.language: Language = language
        self.numeric = numeric

    @abstractmethod
    def name(self, letter: str, subscript: str) -> str: ...
    @abstractmethod
    def word(self, text: str) -> str: ...
    @abstractmethod
    def number(self, digits: str, power: int) -> str: ...
    @abstractmethod
    def operator(self, sign: str, *, tight: bool = False) -> str: ...
    @abstractmethod
    def row(self, *parts: str) -> str: ...
    @abstractmethod
    def fenced(self, inner: str, left: str = "(", right: str = ")") -> str: ...
    @abstractmethod
    def fraction(self, top: Part, bottom: Part) -> Part: ...
    @abstractmethod
    def power(self, base: str, exponent: Expr) -> str: ...
    @abstractmethod
    def square_root(self, inner: Part) -> Part: ...
    @abstractmethod
    def subscripted(self, base: str, subscript: str) -> str: ...
    @abstractmethod
    def alternatives(self, branches: Sequence[tuple[str, str]]) -> Part:
        """Each branch is a value and what chooses it."""

    def say(self, key: str) -> str:
        return self.word(_WORDS[key].say(self.language))

    def held(self, part: Part, rank: Rank) -> str:
        """`part` as an operand that must hold together at least as tightly as `rank`."""
        return part.markup if part.rank >= rank else self.fenced(part.markup)

    def operand(self, node: Expr, rank: Rank) -> str:
        return self.held(self.part(node), rank)

    def part(self, node: Expr) -> Part:
        match node:
            case Quantity():
                return Part(self.name(*symbol_parts(node)))
            case Const():
                return self._constant(node)
            case Apply():
                return self._apply(node)
            case Across():
                return self._across(node)
            case Root():
                equation = self.row(self.part(node.equation).markup, self.operator("="), self.number("0", 0))
                return Part(self.row(self.say("root"), self.fenced(equation, "[", "]")))
            case Pick():
                return self._pick(node)
        raise TypeError(f"cannot print {node!r}")

    def _constant(self, node: Const) -> Part:
        value = node.value
        if node.symbol:
            letter, _, subscript = node.symbol.partition("_")
            return Part(self.name(letter, subscript))
        if isinstance(value, bool):
            return Part(self.word(truth_word(value, self.language)))
        if value is None or isinstance(value, str):
            return Part(self.word(value or MISSING))
        # A constant such as 2/3 arrives as a float.
        digits, power = split(value if self.numeric and len(repr(value)) < 16 else float(f"{value:.7g}"))
        number = self.number(digits, power)
        if value < 0:
            return Part(self.row(self.operator("−", tight=True), number), Rank.NEGATIVE)
        return Part(number, Rank.ATOM if not power else Rank.POWER if digits == "1" else Rank.PRODUCT)

    def _apply(self, node: Apply) -> Part:
        op, args = node.op, node.args
        if op in SIGNS:
            return Part(self.row(self.operand(args[0], Rank.SUM), self.term(op, args[1])), Rank.SUM)
        if op in RELATIONS:
            left, right = (self.operand(arg, Rank.SUM) for arg in args)
            return Part(self.row(left, self.operator(RELATIONS[op]), right), Rank.RELATION)
        if op in ("and", "or"):
            rank = Rank.AND if op == "and" else Rank.OR
            return Part(self.row(self.operand(args[0], rank), self.operator(_WORDS[op].say(self.language)),
                                 self.operand(args[1], rank)), rank)  # fmt: skip
        match op:
            case "*":
                return self._product(*args)
            case "/":
                return self._quotient(*args)
            case "**":
                return Part(self.power(self.operand(args[0], Rank.ATOM), args[1]), Rank.POWER)
            case "neg":
                return Part(
                    self.row(self.operator("−", tight=True), self.operand(args[0], Rank.PRODUCT)), Rank.NEGATIVE
                )
            case "abs":
                return Part(self.fenced(self.part(args[0]).markup, "|", "|"))
            case "sqrt":
                return self.square_root(self.part(args[0]))
            case "radians":
                if isinstance(args[0], Quantity) and args[0].unit == "°":
                    return self.part(args[0])
                return Part(self.row(self.operand(args[0], Rank.ATOM), self.operator("°", tight=True)), Rank.POWER)
            case "is" | "is not":
                words = self.word(", ".join(str(arg.value) for arg in args[1:] if isinstance(arg, Const)))
                sign = {"is": "=∈", "is not": "≠∉"}[op][len(args) > 2]
                words = self.fenced(words, "{", "}") if len(args) > 2 else words
                return Part(self.row(self.part(args[0]).markup, self.operator(sign), words), Rank.RELATION)
            case "where":
                return self._where(node)
        return self.call(self.say(op) if op in _WORDS else self.name(op, ""), args)

    def term(self, op: str, node: Expr) -> str:
        """What follows the first term of a sum, with its sign."""
        part = self.part(node)
        bare = part.rank > Rank.NEGATIVE or (op == "+" and part.rank == Rank.SUM and not self._starts_negative(node))
        return self.operator(SIGNS[op]) + (part.markup if bare else self.fenced(part.markup))

    def _starts_negative(self, node: Expr) -> bool:
        while isinstance(node, Apply) and node.op in SIGNS:
            node = node.args[0]
        return self.part(node).rank == Rank.NEGATIVE

    def call(self, function: str, args: Sequence[Expr]) -> Part:
        listed = self.operator(",").join(self.operand(arg, Rank.OR) for arg in args)
        return Part(self.row(function, self.fenced(listed)))

    def _product(self, left: Expr, right: Expr) -> Part:
        first = self.part(left)
        cross = self.numeric or _starts_with_number(right)
        sign = self.operator("×") if cross else self.operator("·", tight=True)
        markup = self.row(self.held(first, Rank.NEGATIVE), sign, self.operand(right, Rank.PRODUCT))
        return Part(markup, Rank.NEGATIVE if first.rank == Rank.NEGATIVE else Rank.PRODUCT)

    def _quotient(self, top: Expr, bottom: Expr) -> Part:
        if isinstance(top, Apply) and top.op == "/":
            return self._quotient(top.args[0], top.args[1] * bottom)
        return self.fraction(self.part(top), self.part(bottom))

    def _where(self, node: Expr) -> Part:
        branches = []
        while isinstance(node, Apply) and node.op == "where":
            condition, then, otherwise = node.args
            chooser = self.row(self.say("if"), self.operator(" "), self.operand(condition, Rank.OR))
            branches.append((self.operand(then, Rank.OR), chooser))
            node = otherwise
        return self.alternatives([*branches, (self.operand(node, Rank.OR), self.say("otherwise"))])

    def _pick(self, node: Pick) -> Part:
        options = {option: node.switch.options[option].say(self.language) for option in node.branches}
        truths = {option: branch.value for option, branch in node.branches.items() if isinstance(branch, Const)}
        if len(truths) == len(options) and all(isinstance(truth, bool) for truth in truths.values()):
            return Part(self.word(", ".join(options[option] for option, truth in truths.items() if truth)))
        return self.alternatives(
            [(self.operand(branch, Rank.OR), self.word(f"({options[key]})")) for key, branch in node.branches.items()]
        )

    def _across(self, node: Across) -> Part:
        sign, scope = _ACROSS[node.op]
        if not sign:
            return Part(self.subscripted(self.fenced(self.part(node.arg).markup), scope.say(self.language)), Rank.POWER)
        function = self.name(sign, "")
        return self.call(self.subscripted(function, scope.say(self.language)) if scope.en else function, [node.arg])
