"""The standard values that each size of each component could take, once those that do not fit are pruned."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import polars as pl

from plantcheck.advice.trials import Subjects
from plantcheck.calc import FAULT, FILE, ID, ROW, Expr, Kind, Size, Sizing, Was, compute
from plantcheck.calc.engine import Flags, Floats, Indices
from plantcheck.calc.expr import input_names, walk
from plantcheck.catalog import Catalog
from plantcheck.intake.validate import blank_rules, restore, value_rules

_SIZE = "_size"


def holds(values: pl.Series) -> Flags:
    """An unknown outcome does not hold."""
    return values.cast(pl.Boolean).fill_null(False).to_numpy()


@dataclass(frozen=True)
class Condition:
    """What must hold once any of the sizes in the bit set `after` has changed. `scope` has all that it involves."""

    formula: Expr
    after: int
    scope: int


class Reach:
    """What each size of a kind alters, and so which formulas it can move. A set of sizes is a bit set."""

    def __init__(self, kind: Kind, sizing: Sizing) -> None:
        self.sizing, table = sizing, kind.table
        self.altered = [
            table.following({c.name for c in (size.column, *size.replaces, *size.follows)}) for size in sizing.sizes
        ]
        rules = [
            (~rule.broken, self.scope(rule.broken)) for rule in (*value_rules(table), *blank_rules(table), *table.rules)
        ]
        self.conditions = [Condition(kept, scope, scope) for kept, scope in rules if scope]
        formulas = [sizing.steel]
        for number, size in enumerate(sizing.sizes):
            self.conditions += [Condition(fit, 1 << number, self.scope(fit) | 1 << number) for fit in size.fits]
            formulas += [*size.fits, *size.follows.values(), *([size.reserve.share] if size.reserve else [])]
        self.before = {node.name: node.formula for node in walk(*formulas) if isinstance(node, Was)}

    def scope(self, *formulas: Expr) -> int:
        names = input_names(*formulas)
        return sum(1 << number for number, altered in enumerate(self.altered) if altered & names)


@cache
def reach_of(kind: Kind) -> Reach:
    assert kind.sizing is not None
    return Reach(kind, kind.sizing)


@dataclass(frozen=True)
class Options:
    """`rows` holds each component as it is, in the order of `ID`, and then once for each option of each size.

    Row by row, an option makes a number of `changes`, adds `steel`, and lets the checks of its reserve reach `share`.
    The options of a component's size are `count[component, size]` rows from `first[component, size]`, lightest first.
    """

    rows: pl.DataFrame
    changes: Indices
    steel: Floats
    share: Floats
    first: Indices
    count: Indices
    standard: Indices
    """For each component, the number of combinations of standard values before any is pruned."""


def options_of(subjects: Subjects) -> Options:
    """The subjects must be valid."""
    kind, reach = subjects.kind, reach_of(subjects.kind)
    sizes, people = reach.sizing.sizes, len(subjects.tags)
    before = compute(subjects.rows, reach.before).filter(subjects.rows[ID].is_first_distinct())
    filled = [c.name for c in kind.table.columns if subjects.parts[c.name].null_count() < people]
    own = subjects.parts.select(ID, *filled, FILE, ROW, FAULT).with_columns(before)
    offered = [_offered(own, size, subjects.context.catalog) for size in sizes]
    rows = pl.concat(
        [part.with_columns(pl.lit(number).alias(_SIZE)) for number, part in enumerate([own, *offered], -1)],
        how="diagonal",
    )
    rows = kind.table.complete(restore(kind.table, rows, subjects.context.catalog).frame)
    as_it_is, *offered = rows.slice(0, people), *(rows.filter(pl.col(_SIZE) == n) for n in range(len(sizes)))
    weight = compute(as_it_is, {"steel": reach.sizing.steel}).to_series().cast(pl.Float64)
    kept = [as_it_is.with_columns(_changes=0, _steel=0.0, _share=1.0)]
    kept += [_fitting(part, number, reach, weight) for number, part in enumerate(offered) if part.height]
    rows = pl.concat(kept, how="vertical_relaxed", rechunk=True)
    count = _counted(rows[people:], people, len(sizes))
    first = people + (np.cumsum(count.T) - count.T.ravel()).reshape(count.T.shape).T
    standard = (_counted(pl.concat(offered), people, len(sizes)) + 1).prod(axis=1) - 1
    changes, steel, share = (rows[name].to_numpy() for name in ("_changes", "_steel", "_share"))
    return Options(rows, changes.astype(np.intp), steel, share, first, count, standard)


def _counted(rows: pl.DataFrame, people: int, sizes: int) -> Indices:
    places = rows[ID].to_numpy().astype(np.intp) * sizes + rows[_SIZE].to_numpy()
    return np.bincount(places, minlength=people * sizes).reshape(people, sizes)


def _offered(own: pl.DataFrame, size: Size, catalog: Catalog) -> pl.DataFrame:
    name = size.column.name
    if isinstance(size.standard, str):
        names = {"sections": catalog.sections, "bolts": catalog.bolts}[size.standard]()["name"]
        rows = own.join(names.to_frame("_value"), how="cross")
    else:
        rows = own.join(pl.Series(size.standard, dtype=pl.Float64).to_frame("_value"), how="cross")
        rows = rows.filter(pl.col("_value") > pl.col(name)) if name in own.columns else rows.clear()
    return rows.drop(name, *(column.name for column in size.replaces), strict=False).rename({"_value": name})


def _fitting(rows: pl.DataFrame, number: int, reach: Reach, weight: pl.Series) -> pl.DataFrame:
    """Those options of one size that the catalogue knows and that keep the conditions on that size alone."""
    size = reach.sizing.sizes[number]
    changes = pl.lit(1)
    if size.follows:
        followed = compute(rows, {column.name: formula for column, formula in size.follows.items()}).cast(pl.Float64)
        changes += pl.sum_horizontal(rows[value.name].ne_missing(value) for value in followed.iter_columns())
        rows = rows.with_columns(followed)
    formulas = {str(n): c.formula for n, c in enumerate(reach.conditions) if c.scope == 1 << number}
    shares = {"_share": size.reserve.share} if size.reserve else {}
    found = compute(rows, formulas | shares | {"_steel": reach.sizing.steel})
    fits = np.logical_and.reduce([rows[FAULT].is_null().to_numpy(), *(holds(found[name]) for name in formulas)])
    rows = rows.with_columns(
        _changes=changes,
        _steel=found["_steel"] - weight.gather(rows[ID]),
        _share=found["_share"].cast(pl.Float64) if shares else 1.0,
    )
    return rows.filter(pl.Series(fits)).sort(ID, "_steel", size.column.name)
