"""Finding the cells that hold a kind's loads, in its own rows and in its long tables."""

import polars as pl

from plantcheck.calc import Kind, Table, Tables, compute
from plantcheck.evaluation.context import Context


def load_cells(kind: Kind, table: Table, frames: Tables, context: Context, *, seismic: bool) -> dict[str, pl.Series]:
    """For each column of `table` that holds loads, or seismic ones, the rows in which it does. They may be blank.

    `frames` holds the kind's tables with all of their columns.
    """
    loading, frame = kind.loading, frames[table.name]
    if loading is None or not frame.height:
        return {}
    columns = [column for column in loading.columns if column in table.columns]
    everywhere = pl.repeat(True, frame.height, eager=True)
    if seismic and loading.seismic_cases and table is not kind.table:
        shared = {used.name: context.table(used.name) for used in kind.uses}
        cases = loading.seismic_cases(frame, frames[kind.table.name], shared)
        return {column.name: cases for column in columns}
    return {column.name: everywhere for column in columns if not seismic or column in loading.seismic}


def implied_loads(kind: Kind, own: pl.DataFrame) -> dict[str, pl.Series]:
    """What a blank load stands for in each of the kind's own rows, such as a lug's mass from the pipe's size."""
    implied = kind.loading.implied if kind.loading else {}
    return compute(own, {column.name: formula for column, formula in implied.items()}).to_dict() if implied else {}
