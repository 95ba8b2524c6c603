"""The typed values that would keep an override from having its full effect."""

from functools import cache

from plantcheck.calc import Column, Kind
from plantcheck.calc.expr import Apply, input_names, walk


@cache
def typed_before(kind: Kind, name: str) -> tuple[Column, ...]:
    """The kind's columns that, where they are filled in, take the place of something that follows from `name`."""
    following = kind.table.following({name})
    formulas = (formula for method in kind.methods for formula in method.formulas)
    choices = (node.args for node in walk(*formulas) if isinstance(node, Apply) and node.op == "first")
    masks = {first for args in choices for n, first in enumerate(args) if input_names(*args[n + 1 :]) & following}
    return tuple(column for column in kind.table.columns if column in masks and column.name != name)
