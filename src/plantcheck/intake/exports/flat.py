"""Exports that have one heading row and one row for each restraint and case."""

from collections import Counter
from typing import ClassVar

import polars as pl

from plantcheck.intake.exports.export import Export, same_as
from plantcheck.intake.grid import Row
from plantcheck.intake.names import compact


class FlatExport(Export):
    """Headings are given here without case or punctuation."""

    needed: ClassVar[tuple[str, ...]]

    def _position(self, heading: str) -> int:
        places = [place for place, cell in enumerate(self.headings) if compact(cell) == heading]
        if len(places) != 1:
            raise self.grid.refuse(f"is laid out as {self.title}, but has {len(places)} columns {heading.upper()}")
        return places[0]

    def _column(self, heading: str) -> pl.Expr:
        if heading not in self.needed and heading not in map(compact, self.headings):
            return pl.lit(None, pl.String)
        return pl.col(str(self._position(heading)))

    def _data(self, above: list[Row]) -> pl.DataFrame:
        """The rows below `above`, less any that repeat one of those."""
        self.reading.skip("above or below the headings", len(above) - 1)
        # Every row may end in a separator that the headings lack.
        counts = Counter(len(row.cells) for row in self.grid.top[len(above) :] if any(row.cells))
        width = len(self.headings)
        if counts and not counts[width] and not any(any(row.cells[width:]) for row in self.grid.top):
            width = max(width, counts.most_common(1)[0][0])
        rows = self._cells(above[-1].number, width)
        repeats = (same_as(row.cells[:width]) for row in above if sum(map(bool, row.cells)) > 5)
        kept = rows.filter(~pl.any_horizontal(repeats))
        self.reading.skip("headings again", rows.height - kept.height)
        return kept
