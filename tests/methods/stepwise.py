"""The value of every step of a method, for tests that hold them against a source or a solver."""

import polars as pl

from plantcheck.calc import FAULT, FILE, ID, ROW, Step, compute


def as_read(table, rows):
    """Rows as the reader and the validation would hand them over."""
    frame = table.complete(pl.DataFrame(rows, infer_schema_length=None))
    frame = frame.with_columns(pl.col(column.name).cast(column.dtype) for column in table.columns)
    places = pl.lit(table.name).alias(FILE), pl.int_range(2, pl.len() + 2).alias(ROW)
    return frame.with_columns(*places, pl.lit(None, pl.String).alias(FAULT))


def rows_of(kind, **tables):
    """The rows that a kind evaluates, for components that name nothing in the catalogue."""
    frames = {
        table.name: as_read(table, tables[table.name]) if table.name in tables else table.empty()
        for table in (kind.table, *kind.details, *kind.uses)
    }
    return kind.rows(frames[kind.table.name].with_row_index(ID), frames)


def steps(method, rows, *options):
    """A column for each step, named by its symbol. Each switch takes the one of `options` it has, or else its first."""
    named = {step.symbol: step for step in method.quantities if isinstance(step, Step)}
    switches = {switch for step in named.values() for switch in step.switches}
    choices = {s: next((option for option in options if option in s.options), next(iter(s.options))) for s in switches}
    return compute(rows, named, choices)


def statuses(screened):
    return dict(screened.components.select("tag", "status").iter_rows())


def shuffled(tables, seed=1):
    return {name: frame.sample(fraction=1, shuffle=True, seed=seed) for name, frame in tables.items()}


def outcome(screened):
    """The results and verdicts in a fixed order, without what tells one run or file from another."""
    results = screened.results.drop("run_id").sort("tag", "check_name", "basis")
    return results.rows(), screened.components.select("tag", "status", "utilization", "notes").sort("tag").rows()


def spoiled_copies(tables, name, values=(None, float("nan"), float("inf"), -float("inf")), skip=()):
    """One component's tables, copied under a new tag for each number in the table `name` and each bad value."""
    copies = {table: [] for table in tables}
    for place, row in enumerate(tables[name]):
        for column, cell in row.items():
            for value in values if isinstance(cell, int | float) else ():
                if value is not None or column not in skip:
                    tag = f"{place}/{column}/{value}"
                    for table, rows in tables.items():
                        copies[table] += [each | {"tag": tag} for each in rows]
                    copies[name][place - len(tables[name])][column] = value
    return copies
