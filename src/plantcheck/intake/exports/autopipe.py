"""AutoPIPE's sheet Restraint_Loads. Its units stand in a row of their own, below the headings."""

import polars as pl

from plantcheck.intake.exports.export import FORCES, LOADS
from plantcheck.intake.exports.flat import FlatExport
from plantcheck.intake.grid import FLAW, Grid
from plantcheck.intake.heading_row import cell_at, count_numbers
from plantcheck.intake.names import compact


class RestraintLoads(FlatExport):
    title = "AutoPIPE Restraint_Loads"
    needed = ("pointname", "loadcombination")

    @staticmethod
    def is_heading(cells: list[str]) -> bool:
        return {"pointname", "restrainttype", "loadcombination", "forcesx"} <= set(map(compact, cells))

    @staticmethod
    def confirms(grid: Grid) -> bool:
        return "forcesmoments" not in map(compact, grid.top[0].cells)

    def read(self) -> pl.DataFrame:
        top, column = self.grid.top, self._column
        positions = {name: self._position(("forces" if name in FORCES else "moments") + name[1]) for name in LOADS}
        last = next((place for place in range(self.place + 1, len(top)) if any(top[place].cells)), self.place)
        units = {name: cell_at(top[last].cells, position) for name, position in positions.items()}
        if last == self.place or count_numbers(list(units.values())):
            raise self.grid.refuse(f"is laid out as {self.title}, but has no row of units below its headings")
        # A soil point lies beside the named point, and its spring is no part of a support there.
        soil = pl.when(~column("soilpoint").str.contains("(?i)^(?:0|no?|false)$")).then("soil " + column("soilpoint"))
        point = pl.when(pl.col(FLAW).is_null()).then(column("pointname").forward_fill()).otherwise(column("pointname"))
        parts = map(column, ("restrainttype", "supportid", "tagno", "connectedto"))
        rows = self._data(top[: last + 1]).with_columns(
            model=pl.lit(self.stem),
            node=pl.coalesce(point + " " + soil, point),
            case=column("loadcombination"),
            restraint=pl.concat_str(parts, separator=" ", ignore_nulls=True),
        )
        return self._finish(rows, positions, {name: pl.lit(unit) for name, unit in units.items()})
