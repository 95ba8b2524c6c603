"""CAESAR II's table OUTPUT_RESTRAINTS_SUMMARY. Every row carries its job, its time and its units."""

import polars as pl

from plantcheck.intake.exports.export import FORCES, LOADS, REACTION
from plantcheck.intake.exports.flat import FlatExport
from plantcheck.intake.grid import FLAW
from plantcheck.intake.names import compact


class RestraintsTable(FlatExport):
    title = "CAESAR II OUTPUT_RESTRAINTS_SUMMARY"
    needed = ("jobname", "node", "case", "funits", "munits")

    @staticmethod
    def is_heading(cells: list[str]) -> bool:
        # The tables of element forces have FROM_NODE and TO_NODE in place of NODE.
        return {"jobname", "node", "fx", "funits"} <= set(map(compact, cells))

    def read(self) -> pl.DataFrame:
        column, kind = self._column, self._column("type")
        rows = self._data(self.grid.top[: self.place + 1]).with_columns(
            model=column("jobname"),
            node=column("node"),
            case=column("case"),
            case_name=column("lcasename"),
            restraint=pl.concat_str(kind, column("restag"), column("resguid"), separator=" ", ignore_nulls=True),
            updated=pl.when(pl.col(FLAW).is_null()).then(column("updatetime")),
            is_reaction=kind.str.contains(REACTION).fill_null(False),
        )
        rows = rows.with_columns(pl.when(pl.col("model").is_not_null()).then("node"))
        units = {name: column("funits" if name in FORCES else "munits") for name in LOADS}
        return self._finish(rows, {name: self._position(name[:2]) for name in LOADS}, units)
