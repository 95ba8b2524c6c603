"""Reading a plant: every table of it, in typed chunks."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from plantcheck.calc import FAULT, FILE, ROW, Table
from plantcheck.calc.tables import EXTRA, REJECTS, as_text
from plantcheck.errors import InputError, TransientError
from plantcheck.intake.tables import ALL_TABLES, PLANT_TABLES
from plantcheck.settings import Section, Settings

SECTIONS: tuple[type[Section], ...] = ()


@dataclass(frozen=True)
class Chunk:
    table: Table
    frame: pl.DataFrame
    rejects: pl.DataFrame


@dataclass
class Reading:
    file: str
    table: str
    sha256: str
    rows: int = 0
    skipped: int = 0


class PlantReader:
    def __init__(self, source: Path | Mapping[str, pl.DataFrame], settings: Settings) -> None:
        self._sources: dict[str, Path | pl.DataFrame]
        if not isinstance(source, Path):
            self._sources = dict(source)
        elif not source.exists():
            raise TransientError(f"{source}: no such folder or file")
        else:
            paths = [source] if source.is_file() else source.iterdir()
            self._sources = {p.stem: p for p in paths if p.stem in ALL_TABLES and p.suffix in (".csv", ".parquet")}
        if not self._sources:
            raise InputError("no table was found")
        self.size_bytes = {
            name: item.stat().st_size if isinstance(item, Path) else int(item.estimated_size())
            for name, item in self._sources.items()
        }
        self.readings: list[Reading] = []
        self.warnings: list[str] = []

    def chunks(self) -> Iterator[Chunk]:
        for name, table in (PLANT_TABLES | ALL_TABLES).items():
            item = self._sources.get(name)
            if item is None:
                continue
            file, digest, raw = name, "", item
            if isinstance(raw, Path):
                file, digest = raw.name, hashlib.sha256(raw.read_bytes()).hexdigest()
                raw = pl.read_csv(raw, infer_schema=False) if raw.suffix == ".csv" else pl.read_parquet(raw)
            self.readings.append(Reading(file, name, digest, raw.height))
            yield _typed(table, raw, file)


def _typed(table: Table, raw: pl.DataFrame, file: str) -> Chunk:
    columns, rejects = [], [REJECTS.to_frame()]
    places = pl.int_range(2, raw.height + 2, eager=True).alias(ROW)
    fault = pl.repeat(None, raw.height, dtype=pl.String, eager=True).alias(FAULT)
    for cells in raw.iter_columns():
        column, text = table.by_name.get(cells.name), as_text(cells)
        if column is None:
            columns.append(text.alias(EXTRA + cells.name))
            continue
        if column.type == "flag":
            flags = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
            values = text.str.to_lowercase().replace_strict(flags, default=None, return_dtype=pl.Boolean)
        elif column.type == "date":
            values = text.str.to_date("%Y-%m-%d", strict=False)
        else:
            values = (cells if cells.dtype == column.dtype else text).cast(column.dtype, strict=False)
        bad = (values.is_null() & text.is_not_null()).arg_true()
        fault = fault.scatter(bad, f"{column.name}: cannot be read")
        found = pl.DataFrame({"source_row": places[bad], "value": text[bad]}).with_columns(
            source_file=pl.lit(file),
            table_name=pl.lit(table.name),
            tag=raw["tag"][bad] if "tag" in raw.columns else pl.lit(None),
            column_name=pl.lit(column.name),
            reason=pl.lit("cannot be read"),
        )
        rejects.append(found.select(REJECTS.names()).cast(REJECTS))
        columns.append(values)
    frame = pl.DataFrame([*columns, places, fault]).with_columns(pl.lit(file).alias(FILE))
    return Chunk(table, frame, pl.concat(rejects))
