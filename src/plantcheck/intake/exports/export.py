"""What the layouts share: the frame that each is read into, and the reading of its forces."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import ClassVar

import polars as pl

from plantcheck.calc import FAULT, FILE, ROW, Column
from plantcheck.intake.cells import Typist, trimmed
from plantcheck.intake.config import FileRule
from plantcheck.intake.grid import CUT_SHORT, FLAW, Grid, cell_columns
from plantcheck.intake.layout import Field
from plantcheck.intake.names import fold
from plantcheck.intake.numbers import Notation, damage
from plantcheck.intake.reading import ColumnReading, Reading
from plantcheck.intake.units import conversion, converted, unit_for

FORCES = ("fx_n", "fy_n", "fz_n")
MOMENTS = ("mx_nm", "my_nm", "mz_nm")
LOADS = (*FORCES, *MOMENTS)

ROWS = pl.Schema(
    {
        FILE: pl.String(),
        ROW: pl.Int64(),
        FAULT: pl.String(),
        "model": pl.String(),
        "node": pl.String(),  # null where it could not be read
        "case": pl.String(),
        "case_name": pl.String(),  # a name that the analyst gave the case
        "restraint": pl.String(),  # what tells several restraints at one node apart
        "updated": pl.String(),
        "is_reaction": pl.Boolean(),  # of an imposed displacement
        "is_local": pl.Boolean(),
        **dict.fromkeys(LOADS, pl.Float64()),
    }
)
REACTION = r"(?i)displ\w*\.?\s*reaction"

_COLUMNS = {name: Column(name, "", name, name) for name in LOADS}
_NUMBERS = {name: Column(name[:2], "", name, name) for name in LOADS}


class Export(ABC):
    """A file or sheet whose heading row is `grid.top[place]`."""

    title: ClassVar[str]

    def __init__(self, grid: Grid, place: int, stem: str, rule: FileRule) -> None:
        self.grid, self.place, self.stem = grid, place, stem
        self.headings = grid.top[place].cells
        self.reading = Reading.of(grid, "", grid.top[place].number)
        self.reading.export = self.title
        self._typist = Typist(Notation(grid.separator, rule.decimal if grid.separator else None))

    @staticmethod
    @abstractmethod
    def is_heading(cells: list[str]) -> bool: ...

    @staticmethod
    def confirms(grid: Grid) -> bool:
        """Whether the rest of the grid agrees with its headings."""
        return True

    @abstractmethod
    def read(self) -> pl.DataFrame:
        """A row of `ROWS` for each restraint and load case. Loads act on the restraint, in N and N·m."""

    def _cells(self, after: int, width: int) -> pl.DataFrame:
        """All rows below row `after` that are not blank, as trimmed text with `FLAW`."""
        empty = pl.DataFrame(schema={**dict.fromkeys([*map(str, range(width)), FLAW], pl.String), ROW: pl.Int64})
        rows = pl.concat([empty, *self.grid.blocks(after, width)], how="diagonal")
        keys = cell_columns(rows)
        rows = rows.with_columns(map(trimmed, keys))
        filled = rows.filter(pl.any_horizontal(pl.col(*keys, FLAW).is_not_null()))
        self.reading.skip("blank", rows.height - filled.height)
        return filled

    def _finish(self, rows: pl.DataFrame, positions: Mapping[str, int], units: Mapping[str, pl.Expr]) -> pl.DataFrame:
        """Read the loads at `positions`, each in the unit that `units` gives for its row."""
        if rows.height and rows[FLAW][-1] == CUT_SHORT:
            raise self.grid.refuse(f"line {rows[ROW][-1]}: {CUT_SHORT}, so it looks truncated; export it again")
        fields = [(Field(positions[name], name), _NUMBERS[name]) for name in LOADS]
        typed = self._typist.type(rows, fields)
        fault = rows.select(pl.coalesce(FLAW, damage(pl.col("case")))).to_series()
        for found in typed.problems:
            reasons = found.select(pl.format("{} is '{}', which {}", "column_name", "value", "reason")).to_series()
            fault = fault.fill_null(fault.clear(len(fault)).scatter(found["place"], reasons))
        rows = rows.with_columns(fault.alias(FAULT))
        for name in LOADS:
            unit = rows.with_columns(unit=units[name])["unit"].cast(pl.String)
            known = {text: _factor(text, _COLUMNS[name]) for text in unit.drop_nulls().unique()}
            factor = unit.replace_strict(known, default=None, return_dtype=pl.Float64).cast(pl.Float64)
            lacking = (
                pl.when(pl.lit(factor).is_null())
                .then(pl.format(f"{name[:2]} is in the unknown unit '{{}}'", pl.lit(unit).fill_null("")))
                .when(pl.col(name).is_null())
                .then(pl.lit(f"{name[:2]} is blank"))
            )
            rows = rows.with_columns(converted(typed.columns[name[:2]], factor).alias(name))
            rows = rows.with_columns(pl.coalesce(FAULT, lacking))
            self.reading.columns.append(ColumnReading(self.headings[positions[name]], name, ", ".join(sorted(known))))
        # A ragged row's cells may have moved, so its node counts only if a whole row has it too.
        is_whole = pl.col(FLAW).is_null()
        trusted = is_whole.any().over("model", "node") & damage(pl.col("node")).is_null()
        defaults = {"case_name": None, "updated": None, "is_reaction": False, "is_local": False}
        rows = rows.with_columns(
            *(pl.lit(value).alias(name) for name, value in defaults.items() if name not in rows.columns),
            pl.when(trusted).then("node"),
            pl.when(is_whole & damage(pl.col("case")).is_null()).then("case"),
            pl.lit(self.grid.name).alias(FILE),
        )
        unnamed = [pl.when(pl.col(name).is_null()).then(pl.lit(f"names no {name}")) for name in ("node", "case")]
        return rows.with_columns(pl.coalesce(FAULT, *unnamed)).select(ROWS.names()).cast(ROWS)


def _factor(text: str, column: Column) -> float | None:
    # These programs write the kilogram-force as Kg.
    unit = unit_for(re.sub("kg(?!f)", "kgf", fold(text)), column)
    return conversion(unit, column)[0] if unit else None


def same_as(cells: list[str]) -> pl.Expr:
    """Whether a row repeats this one, as headings do on each page."""
    return pl.all_horizontal(pl.col(str(place)).eq_missing(cell) for place, cell in enumerate(cells) if cell)
