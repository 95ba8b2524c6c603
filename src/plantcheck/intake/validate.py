"""Validating typed rows. pandera decides which rows are bad; those alone are then examined for every cause."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

import polars as pl

from plantcheck.calc import FAULT, FILE, ROW, Column, Const, Lookup, Rule, Table, compute, first_given, given
from plantcheck.calc.tables import REJECTS, as_text
from plantcheck.catalog import Catalog

if TYPE_CHECKING:
    import pandera.polars as pa

_PLACE = "_place"
_BLANK, _ABSENT = "is blank", "the file has no such column"
_ADD_IT = "; add the column, or map its heading under [[input.files]] in plant.toml"


class Findings:
    """A table's rows, and the rejects found in them so far. A rejected row stays, with its first cause in `FAULT`."""

    def __init__(self, table: Table, frame: pl.DataFrame) -> None:
        self.table, self.frame = table, frame
        self.rejects: list[pl.DataFrame] = []

    def reject(self, places: pl.Series, column: Column, reason: str | pl.Series, *, once: bool = False) -> None:
        """Reject the rows at these indices. With `once`, a file has one reject for all of its rows."""
        if not len(places):
            return
        kept = [name for name in dict.fromkeys((FILE, ROW, FAULT, "tag", column.name)) if name in self.frame.columns]
        rows = self.frame.select(kept)[places].with_columns(pl.lit(reason).alias("_reason"))
        found = rows.select(
            source_file=FILE,
            source_row=ROW,
            table_name=pl.lit(self.table.name),
            tag="tag" if "tag" in kept else pl.lit(None),
            column_name=pl.lit(column.name),
            value=as_text(rows[column.name]) if column.name in kept else pl.lit(None),
            reason="_reason",
        ).cast(REJECTS)
        if once:
            several = pl.len().over("source_file") > 1
            found = found.with_columns(pl.when(~several).then(pl.col("source_row", "tag"))).unique(maintain_order=True)
        self.rejects.append(found)
        faults = rows.select(pl.coalesce(FAULT, f"{column.name}: " + pl.col("_reason"))).to_series()
        self.frame = self.frame.with_columns(self.frame[FAULT].clone().scatter(places, faults))

    def sound(self) -> pl.Series:
        return self.frame[FAULT].is_null()


def validate(table: Table, frame: pl.DataFrame, catalog: Catalog) -> Findings:
    """Check the rows of `table`, and join the fields of its lookups to them."""
    findings = Findings(table, frame)
    if not frame.height:
        return findings
    # A cell that could not be read is null by now, and must not be reported as blank too.
    readable = findings.sound()
    _apply(findings, value_rules(table), None)
    _apply(findings, blank_rules(table), readable)
    for lookup in table.lookups:
        _look_up(findings, lookup, catalog)
    _apply(findings, table.rules, findings.sound())
    _reject_repeats(findings)
    return findings


def restore(table: Table, frame: pl.DataFrame, catalog: Catalog) -> Findings:
    """Join the fields of the lookups to rows that were validated before, and carry their faults."""
    findings = Findings(table, frame)
    for lookup in table.lookups if frame.height else ():
        _look_up(findings, lookup, catalog)
    return findings


@cache
def value_rules(table: Table) -> tuple[Rule, ...]:
    """Each value that is given is real, within its range, or one of its keywords."""
    return tuple(rule for column in table.columns for rule in _rules_of(column))


def _rules_of(column: Column) -> Iterator[Rule]:
    if column.choices:
        yield Rule(column.is_(*column.choices), column, f"must be one of {', '.join(column.choices)}", given(column))
    elif column.dtype.is_numeric():
        bounds = column.bounds
        # An open end is a strict comparison with infinity, which refuses infinity and NaN.
        low = column > bounds.low if bounds.above_low or bounds.low == -math.inf else column >= bounds.low
        high = column < bounds.high if bounds.below_high or bounds.high == math.inf else column <= bounds.high
        allowed = bounds.describe(column.unit)
        reason = f"outside the plausible range, {allowed}; check the unit" if bounds.plausible else None
        yield Rule(low & high, column, reason or f"must be a finite number {allowed}".strip(), given(column))


@cache
def blank_rules(table: Table) -> tuple[Rule, ...]:
    required = [
        Rule(given(column), column, f"{_BLANK}, but it is required") for column in table.columns if column.required
    ]
    needed = [
        Rule(given(column), column, f"{_BLANK}, but {needs.reason}", first_given(needs.when, Const(False)))
        for needs in table.needs
        for column in needs.columns
    ]
    return (*required, *needed)


def _kept(frame: pl.DataFrame, rules: Sequence[Rule]) -> pl.DataFrame:
    """A column for each rule, true where the row keeps it."""
    outcomes = compute(frame, {str(number): rule.broken for number, rule in enumerate(rules)})
    return outcomes.select(~pl.all().cast(pl.Boolean).fill_null(True))


def schema(table: Table, rules: Sequence[Rule], present: Sequence[str]) -> "pa.DataFrameSchema":
    """The pandera schema of `table`, for a frame with the columns `present`, under `rules`."""
    import pandera.polars as pa  # it takes a second, which reading stored rows need not pay

    def keeps_rules(data: pa.PolarsData) -> pl.LazyFrame:
        return _kept(data.lazyframe.collect(), rules).select(pl.all_horizontal(pl.all())).lazy()

    columns = {c.name: pa.Column(c.dtype, nullable=True) for c in table.columns if c.name in present}
    check = pa.Check(keeps_rules, ignore_na=False, n_failure_cases=1)
    return pa.DataFrameSchema(columns, checks=[check], name=table.name)


def _apply(findings: Findings, rules: Sequence[Rule], among: pl.Series | None) -> None:
    from pandera.config import ValidationDepth, config_context
    from pandera.errors import SchemaErrorReason, SchemaErrors

    if not rules:
        return
    frame = findings.frame
    try:
        # The environment can switch pandera's value checks off, so they are switched on here.
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema(findings.table, rules, frame.columns).validate(frame, lazy=True)
    except SchemaErrors as errors:
        if any(error.reason_code != SchemaErrorReason.DATAFRAME_CHECK for error in errors.schema_errors):
            raise
        bad = ~errors.schema_errors[0].check_output.to_series()
        places = (bad if among is None else bad & among).arg_true()
        if len(places):
            for rule, kept in zip(rules, _kept(frame[places], rules).iter_columns(), strict=True):
                absent = rule.column.name not in frame.columns and rule not in findings.table.rules
                reason = rule.reason.replace(_BLANK, _ABSENT, 1) + _ADD_IT if absent else rule.reason
                findings.reject(places.filter(~kept), rule.column, reason, once=absent)


def _look_up(findings: Findings, lookup: Lookup, catalog: Catalog) -> None:
    names = list(lookup.keys)
    asked = compute(findings.frame, {**lookup.keys, "_when": lookup.when})
    wanted = pl.col("_when").cast(pl.Boolean) & findings.sound() & pl.all_horizontal(pl.col(names).is_not_null())
    asked = asked.select(pl.when(wanted).then(pl.col(names)))
    keys = asked.drop_nulls().unique()
    if not keys.height:
        return
    fields = {name: field.name for name, field in lookup.fields.items()}
    entries = catalog.find(lookup.source, keys)
    entries = entries.select(*names, "problem", *(pl.col(name).alias(alias) for name, alias in fields.items()))
    found = asked.join(entries, on=names, how="left", maintain_order="left")
    findings.frame = findings.frame.with_columns(found.select(fields.values()))
    places = found["problem"].is_not_null().arg_true()
    findings.reject(places, lookup.column, found["problem"][places])


def _reject_repeats(findings: Findings) -> None:
    key = [column.name for column in findings.table.key if column.name in findings.frame.columns]
    required = [column.name for column in findings.table.key if column.required]
    if not key or not set(required) <= set(key):
        return
    keys = findings.frame.select(*key, FILE, ROW)
    if keys.select(key).n_unique() == keys.height:
        return
    repeats = keys.with_row_index(_PLACE).filter(keys.select(key).is_duplicated()).drop_nulls(required)
    where = pl.format("{} row {}", FILE, ROW).head(5).str.join(", ").over(key)
    reasons = repeats.select(
        pl.format(f"the same {' and '.join(key)} stands {{}} times: {{}}; keep one", pl.len().over(key), where)
    )
    findings.reject(repeats[_PLACE], findings.table.key[-1], reasons.to_series())
