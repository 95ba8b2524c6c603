"""Choosing the rows that an override applies to."""

import polars as pl

from plantcheck.calc import Range, Table
from plantcheck.calc.expr import Scalar
from plantcheck.calc.tables import EXTRA


def filtered_column(table: Table, frame: pl.DataFrame, name: str) -> pl.Series | None:
    """The values that a filter sees: those of a declared column with its default, or of one of the plant's own."""
    if name in table.by_name:
        default = table.by_name[name].default
        return frame[name] if default is None else frame[name].fill_null(default)
    return next((frame[own] for own in frame.columns if own.casefold() == f"{EXTRA}{name}".casefold()), None)


def meets(values: pl.Series, criterion: Scalar | Range) -> pl.Series:
    """In a text, `*` stands for any characters and `?` for one."""
    if criterion is None:
        return values.is_null()
    if isinstance(criterion, Range):
        met = values.cast(pl.Float64, strict=False).is_between(criterion.low, criterion.high)
    elif isinstance(criterion, str):
        pattern = pl.escape_regex(criterion).replace(r"\*", ".*").replace(r"\?", ".")
        met = values.cast(pl.String).str.contains(f"(?s)^{pattern}$")
    else:
        # A value that was converted from another unit may differ in its last digits.
        met = values.cast(pl.Float64, strict=False).is_close(float(criterion))
    return met.fill_null(False)
