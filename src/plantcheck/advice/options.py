"""The standard values that each size of each component could take, once those that do not fit are pruned."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
import polars as pl

from plantcheck.advice.reach import Reach, reach_of
from plantcheck.advice.trials import Subjects
from plantcheck.calc import ALWAYS, FAULT, FILE, ID, ROW, Expr, Size, compute
from plantcheck.calc.engine import Flags, Floats, Indices
from plantcheck.intake.validate import restore

_SIZE, _VALUE = "_size", "_value"


def holds(values: pl.Series) -> Flags:
    """An unknown outcome does not hold."""
    return values.cast(pl.Boolean).fill_null(False).to_numpy()


def all_of(formulas: Sequence[Expr]) -> Expr:
    return reduce(Expr.__and__, formulas) if formulas else ALWAYS


@dataclass(frozen=True)
class Options:
    """`rows` holds each component as it is, in the order of `ID`, and then once for each option of each size.

    Row by row, an option makes a number of `changes`, adds `steel`, and lets the checks of its reserve reach `share`.
    The options of a component's size are `count[component, size]` rows from `first[component, size]`, lightest first.
    They are what is left of `offered[component, size]` standard values.
    """

    rows: pl.DataFrame
    changes: Indices
    steel: Floats
    share: Floats
    first: Indices
    count: Indices
    offered: Indices


def options_of(subjects: Subjects) -> Options:
    """The subjects must be valid."""
    table, catalog, reach = subjects.kind.table, subjects.context.catalog, reach_of(subjects.kind)
    sizes, people, parts = reach.sizing.sizes, len(subjects.tags), subjects.parts
    filled = [name for name in table.by_name if name in reach.needed and parts[name].null_count() < people]
    before = compute(subjects.rows, reach.before).filter(subjects.rows[ID].is_first_distinct())
    own = parts.select(ID, *filled, FILE, ROW, FAULT).with_columns(before)
    listed = {"sections": catalog.sections, "bolts": catalog.bolts}
    names = {source: listed[source]()["name"] for source in {s.standard for s in sizes} if isinstance(source, str)}
    offered = [own, *(_offered(own, size, names) for size in sizes)]
    rows = pl.concat([part.with_columns(pl.lit(n).alias(_SIZE)) for n, part in enumerate(offered, -1)], how="diagonal")
    rows = restore(table, rows, catalog).frame.drop(FILE, ROW)
    ends = np.cumsum([part.height for part in offered]).tolist()
    weight = compute(rows[:people], {"steel": reach.sizing.steel}).to_series().cast(pl.Float64)
    kept = [rows[:people].with_columns(_changes=0, _steel=0.0, _share=1.0)]
    kept += [
        _fitting(rows[ends[n] : ends[n + 1]], n, reach, weight) for n in range(len(sizes)) if ends[n] < ends[n + 1]
    ]
    fitting = pl.concat(kept, how="vertical_relaxed", rechunk=True)
    count, all_count = (_counted(frame[people:], people, len(sizes)) for frame in (fitting, rows))
    first = people + (np.cumsum(count.T) - count.T.ravel()).reshape(count.T.shape).T
    changes, steel, share = (fitting[name].to_numpy() for name in ("_changes", "_steel", "_share"))
    return Options(fitting, changes.astype(np.intp), steel, share, first, count, all_count)


def _counted(rows: pl.DataFrame, people: int, sizes: int) -> Indices:
    places = rows[ID].to_numpy().astype(np.intp) * sizes + rows[_SIZE].to_numpy()
    return np.bincount(places, minlength=people * sizes).reshape(people, sizes)


def _offered(own: pl.DataFrame, size: Size, names: dict[str, pl.Series]) -> pl.DataFrame:
    name = size.column.name
    if isinstance(size.standard, str):
        pairs = own.select(ID).join(names[size.standard].to_frame(_VALUE), how="cross", maintain_order="left_right")
    else:
        values = pl.Series(_VALUE, size.standard, pl.Float64).to_frame()
        pairs = own.select(ID, now=name if name in own.columns else pl.lit(None, pl.Float64)).join(values, how="cross")
        pairs = pairs.filter(pl.col(_VALUE) > pl.col("now"))
    rest = own.drop(name, *(column.name for column in size.replaces), strict=False)
    return rest[pairs[ID]].with_columns(pairs[_VALUE].alias(name))


def _fitting(rows: pl.DataFrame, number: int, reach: Reach, weight: pl.Series) -> pl.DataFrame:
    """Those options of one size that the catalogue knows and that keep the conditions on that size alone."""
    size, changes = reach.sizing.sizes[number], pl.lit(1)
    follows = {column.name: formula for column, formula in size.follows.items() if column.name in rows.columns}
    if follows:
        followed = compute(rows, follows).cast(pl.Float64)
        changes += pl.sum_horizontal(rows[value.name].ne_missing(value) for value in followed.iter_columns())
        rows = rows.with_columns(followed)
    shares = {"_share": size.reserve.share} if size.reserve else {}
    found = compute(rows, {"fits": all_of(reach.alone[number]), "_steel": reach.sizing.steel, **shares})
    rows = rows.with_columns(
        _changes=changes,
        _steel=found["_steel"] - weight.gather(rows[ID]),
        _share=found["_share"].cast(pl.Float64) if shares else 1.0,
    )
    fits = np.flatnonzero(rows[FAULT].is_null().to_numpy() & holds(found["fits"]))
    return rows[fits[np.lexsort((rows["_steel"].to_numpy()[fits], rows[ID].to_numpy()[fits]))]]
