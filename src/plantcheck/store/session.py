"""An open store, and the few ways to talk to it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import duckdb
import polars as pl

from plantcheck.errors import StoreError
from plantcheck.store.sql import identifier


class Store:
    """An open store. While it is open no other process can write to it, so hold it briefly."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, name: str) -> None:
        self.connection, self.name = connection, name

    def execute(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = (), **frames: pl.DataFrame) -> None:
        """Run SQL, in which each of `frames` can be read as a table of its name."""
        with self._offering(frames):
            self.connection.execute(sql, parameters)

    def query(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = (), **frames: pl.DataFrame) -> pl.DataFrame:
        with self._offering(frames):
            return self.connection.execute(sql, parameters).pl()

    def value(self, sql: str, parameters: Sequence[Any] = ()) -> Any:
        row = self.connection.execute(sql, parameters).fetchone()
        return row[0] if row else None

    @contextmanager
    def _offering(self, frames: Mapping[str, pl.DataFrame]) -> Iterator[None]:
        for name, frame in frames.items():
            self.connection.register(name, frame.to_arrow(compat_level=pl.CompatLevel.newest()))
        yield
        for name in frames:
            self.connection.unregister(name)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.connection.begin()
        try:
            yield
        except BaseException:
            with suppress(duckdb.Error):
                self.connection.rollback()
            raise
        self.connection.commit()

    def columns(self, table: str) -> list[str]:
        """The columns of a table in the schema `store`; none if it does not exist."""
        try:
            return [column[0] for column in self.connection.execute(f"FROM store.{identifier(table)} LIMIT 0").description]
        except duckdb.CatalogException:
            return []

    def latest_run(self) -> int | None:
        run_id: int | None = self.value("SELECT max(run_id) FROM store.runs WHERE scenario IS NULL")
        return run_id

    def run_or_latest(self, run_id: int | None = None) -> int:
        """`run_id` if the store has that run, or the latest if none is asked for."""
        if run_id is not None and not self.value("SELECT count(*) FROM store.runs WHERE run_id = ?", [run_id]):
            raise StoreError(f'{self.name} has no run {run_id}; list them with: plantcheck sql "FROM runs"')
        chosen = self.latest_run() if run_id is None else run_id
        if chosen is None:
            raise StoreError(f"{self.name} holds no run yet; make one with: plantcheck run PLANT")
        return chosen

    def format_version(self) -> int:
        """0 for an empty database."""
        if "format_version" in self.columns("meta"):
            return int(self.value("SELECT format_version FROM store.meta"))
        if self.value("SELECT count(*) FROM duckdb_tables()"):
            raise StoreError(f"{self.name} is a DuckDB file but no plantcheck store; give another --db")
        return 0


