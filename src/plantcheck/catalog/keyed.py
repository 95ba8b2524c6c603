"""A method's table of figures: the rows that ship with the product, overlaid by the plant's with the same key.

Where a key has no row, the `help` of the table's first key column tells users what to do.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import polars as pl

from plantcheck.calc import FAULT, Table
from plantcheck.catalog.entries import Entry, Unusable, alike, fold, offer, only, refuse_faulty, shipped

Key: TypeAlias = tuple[float | str | None, ...]


class KeyedTable:
    def __init__(self, table: Table, own: pl.DataFrame, keys: Sequence[str]) -> None:
        self._table, self._keys = table, keys
        self.fields = pl.Schema({column.name: column.dtype for column in table.columns if column.name not in keys})
        self._defaults = {column.name: column.default for column in table.columns if column.default is not None}
        text = shipped(table.name)
        typed = text.select(_typed(column.name, column.dtype) for column in table.columns if column.name in text)
        self._shipped = {self._key(row): row for row in typed.iter_rows(named=True)}
        self._own: dict[Key, list[Entry]] = defaultdict(list)
        for row in own.iter_rows(named=True):
            self._own[self._key(row)].append(row)
        self._partly_read = {
            key: rows for key, rows in self._own.items() if None in key and any(row[FAULT] for row in rows)
        }

    def _key(self, row: Entry) -> Key:
        values = (row.get(name) for name in self._keys)
        return tuple(fold(value) if isinstance(value, str) else _rounded(value) for value in values)

    def find(self, **asked: float | str) -> Entry:
        key = self._key(asked)
        # A rejected row whose key is partly unreadable may have been meant for any key that fits the rest.
        for partial, rows in self._partly_read.items():
            if all(part is None or part == wanted for part, wanted in zip(partial, key, strict=True)):
                refuse_faulty(rows)
        row = only(self._own[key]) if key in self._own else self._shipped.get(key)
        if row is None:
            nearest, advice = offer(self._nearest(key)), self._table.key[0].help
            remedy = f". {advice}" if advice else "; add one to that table"
            raise Unusable(f"{self._table.name} has no row for {self._say(key)}{nearest}{remedy}")
        return self._defaults | {name: row[name] for name in self.fields if row.get(name) is not None}

    def _say(self, key: Key) -> str:
        parts = (f"{part:g}" if isinstance(part, float) else part for part in key)
        return " and ".join(f"{name} {part}" for name, part in zip(self._keys, parts, strict=True))

    def _nearest(self, key: Key) -> list[str]:
        known = [other for other in {**self._shipped, **self._own} if None not in other]
        if not any(isinstance(part, float) for part in key):
            return alike(self._say(key), map(self._say, known))
        return [self._say(other) for other in sorted(known, key=lambda other: _distance(key, other))[:3]]


def _typed(name: str, dtype: pl.DataType) -> pl.Expr:
    return pl.col(name) == "true" if dtype == pl.Boolean else pl.col(name).cast(dtype)


def _rounded(value: float | None) -> float | None:
    """A key converted from another unit is off in its last digits."""
    return None if value is None else float(f"{value:.10g}")


def _distance(one: Key, other: Key) -> float:
    return sum(
        abs(a - b) / (abs(a) + abs(b)) if isinstance(a, float) and isinstance(b, float) else 1
        for a, b in zip(one, other, strict=True)
        if a != b
    )
