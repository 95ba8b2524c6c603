"""Proposals for the open work, found once for the lists, the workbook and the sheets."""

from dataclasses import dataclass

import polars as pl


@dataclass(frozen=True)
class Advice:
    proposals: pl.DataFrame | None = None
    limit: str | None = None

    def added_to(self, rows: pl.DataFrame) -> pl.DataFrame:
        return rows
