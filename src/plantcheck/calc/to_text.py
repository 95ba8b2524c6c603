"""The plain-text back end: a formula on one line, for the terminal, the reference pages and a form's captions."""

from collections.abc import Sequence

from plantcheck.calc.expr import Const, Expr, Language
from plantcheck.calc.notation import Notation, Part, Rank
from plantcheck.calc.rounding import superscript


class _Text(Notation):
    def name(self, letter: str, subscript: str) -> str:
        return f"{letter}_{subscript}" if subscript else letter

    def word(self, text: str) -> str:
        return text

    def number(self, digits: str, power: int) -> str:
        return f"{digits}×10{superscript(power)}".removeprefix("1×") if power else digits

    def operator(self, sign: str, *, tight: bool = False) -> str:
        return sign if tight or sign == " " else ", " if sign == "," else f" {sign} "

    def row(self, *parts: str) -> str:
        return "".join(parts)

    def fenced(self, inner: str, left: str = "(", right: str = ")") -> str:
        return f"{' ' * (left == '[')}{left}{inner}{right}"

    def fraction(self, top: Part, bottom: Part) -> Part:
        markup = f"{self.held(top, Rank.NEGATIVE)}/{self.held(bottom, Rank.POWER)}"
        return Part(markup, Rank.NEGATIVE if top.rank == Rank.NEGATIVE else Rank.PRODUCT)

    def power(self, base: str, exponent: Expr) -> str:
        if isinstance(exponent, Const) and isinstance(exponent.value, int):
            return base + superscript(exponent.value)
        return f"{base}^{self.operand(exponent, Rank.ATOM)}"

    def square_root(self, inner: Part) -> Part:
        return Part(f"√{self.held(inner, Rank.ATOM)}", Rank.POWER)

    def subscripted(self, base: str, subscript: str) -> str:
        return f"{base}[{subscript}]"

    def alternatives(self, branches: Sequence[tuple[str, str]]) -> Part:
        return Part("; ".join(f"{value} {chooser}" for value, chooser in branches), Rank.CHOICE)


def to_text(formula: Expr, language: Language = "en", *, numeric: bool = False) -> str:
    """`numeric` is for a formula whose symbols have been replaced by their numbers."""
    return _Text(language, numeric=numeric).part(formula).markup
