"""From the outcomes of a method's checks to result rows and one verdict for each component."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from plantcheck.calc import CASE, FILE, ID, NOTE, ROW, Method, Note
from plantcheck.calc.engine import NOT_RUN, Evaluation, Flags, Floats, Outcome, evaluate
from plantcheck.calc.expr import Language
from plantcheck.calc.tables import as_text

# Enough rows to hide the cost of planning a query, and few enough that its columns stay near the processor.
SLICE_ROWS = 32_768

CheckKey = tuple[str, str, str]
"""A check's name, basis and unit."""

RESULTS = pl.Schema(
    {
        ID: pl.UInt32(),
        "check": pl.UInt16(),
        "load_case": pl.Categorical(),
        "demand": pl.Float64(),
        "capacity": pl.Float64(),
    }
)
FAULTS = pl.Schema(
    {
        ID: pl.UInt32(),
        FILE: pl.String(),
        ROW: pl.Int64(),
        "column_name": pl.String(),
        "value": pl.String(),
        "reason": pl.String(),
    }
)
VERDICTS = pl.Schema(
    {
        ID: pl.UInt32(),
        "published": pl.Float64(),
        "utilization": pl.Float64(),
        "governing_check": pl.String(),
        "out_of_range": pl.Boolean(),
        "notes": pl.String(),
    }
)


class Judged(NamedTuple):
    """A component is in `faults`, or else in `verdicts` and `results`. Its utilization is `NOT_RUN` if no check ran."""

    verdicts: pl.DataFrame
    results: list[pl.DataFrame]
    faults: pl.DataFrame


def slices(rows: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """`rows` in pieces of about `SLICE_ROWS` that never split a component."""
    ids = rows[ID].to_numpy()
    size = -(-len(ids) // -(-len(ids) // SLICE_ROWS))
    edges = [*np.unique(np.searchsorted(ids, ids[::size])), len(ids)]
    for start, end in pairwise(edges):
        yield rows[start:end]


def judge(method: Method, rows: pl.DataFrame, checks: dict[CheckKey, int]) -> Judged:
    """Evaluate `method` on `rows`. `checks` numbers the checks for the results, and grows as new ones are met."""
    evaluation = evaluate(method, rows)
    ids = rows[ID].to_numpy()[evaluation.starts]
    faults, sound = _faults(method, rows, evaluation)
    published, worst = np.full(len(ids), NOT_RUN), np.full(len(ids), NOT_RUN)
    governing = np.zeros(len(ids), np.uint32)
    twins: dict[str, Floats] = {}
    cases, results = _Cases(method, rows), []
    for number, outcome in enumerate(evaluation.outcomes):
        name, utilization = outcome.check.name, outcome.utilization
        stored = sound & (utilization >= 0)
        if outcome.basis == "published":
            twins[name] = np.fmax(twins[name], utilization) if name in twins else utilization
            published = np.fmax(published, utilization)
        elif name in twins:
            # Two ways to the same number may differ in the last digit. That is no reason for a second row.
            twin = twins[name]
            stored &= (utilization > twin * (1 + 1e-9)) | ((utilization > 1) & (twin <= 1))
        if not stored.any():
            continue
        worse = stored & (utilization > worst)
        np.copyto(worst, utilization, where=worse)
        np.copyto(governing, number, where=worse)
        check = checks.setdefault((name, outcome.basis, outcome.check.unit), len(checks))
        columns = [ids, np.full(len(ids), check, np.uint16), cases.of(outcome), outcome.demand, outcome.capacity]
        frame = pl.DataFrame(dict(zip(RESULTS, columns, strict=True)))
        results.append(frame if stored.all() else frame.filter(pl.Series(stored)))
    names = pl.Series([outcome.check.name for outcome in evaluation.outcomes] or [None], dtype=pl.String)
    out_of_range, notes = remarks(method, rows, evaluation)
    columns = [ids, published, worst, names.gather(governing), out_of_range, notes]
    verdicts = pl.DataFrame(dict(zip(VERDICTS, columns, strict=True)))
    return Judged(verdicts.filter(pl.Series(sound)), results, faults)


class _Cases:
    """Names the governing case: the row's own name if it has one, otherwise the variant's."""

    def __init__(self, method: Method, rows: pl.DataFrame) -> None:
        self._method = method
        named = CASE.name in rows.columns and rows[CASE.name].null_count() < rows.height
        self._of_rows = rows[CASE.name].cast(pl.Categorical) if named else None

    def of(self, outcome: Outcome) -> pl.Series:
        names = pl.Series([self._method.case_name(choices) for choices in outcome.variants], dtype=pl.Categorical)
        of_variants = names.gather(outcome.variant.astype(np.uint32))
        return of_variants if self._of_rows is None else self._of_rows.gather(outcome.row).fill_null(of_variants)


def _faults(method: Method, rows: pl.DataFrame, evaluation: Evaluation) -> tuple[pl.DataFrame, Flags]:
    """Each component's first fault, if any: a broken rule, or a check that gave no real number."""
    found = []

    def add(places: np.typing.NDArray[np.intp], column: str | None, reason: str) -> None:
        if len(places):
            value = as_text(rows[column].gather(places)) if column and column in rows.columns else pl.lit(None)
            where = rows.select(ID, FILE, ROW)[places]
            found.append(
                where.with_columns(column_name=pl.lit(column), value=value, reason=pl.lit(reason)).cast(FAULTS)
            )

    for rule, broken in zip(method.rules, evaluation.broken, strict=True):
        add(np.flatnonzero(broken), rule.column.name, rule.reason)
    for outcome in evaluation.outcomes:
        reason = f"{outcome.check.name} gives no real number; look for a missing value or an impossible size"
        add(outcome.row[np.isnan(outcome.utilization)], None, reason)
    if not found:
        return FAULTS.to_frame(), np.ones(len(evaluation.starts), np.bool_)
    faults = pl.concat(found).unique(ID, keep="first", maintain_order=True)
    return faults, ~np.isin(rows[ID].to_numpy()[evaluation.starts], faults[ID].to_numpy())


def remarks(
    method: Method, rows: pl.DataFrame, evaluation: Evaluation, language: Language = "en"
) -> tuple[Flags, pl.Series]:
    """For each component, whether it lies outside the method's range, and its notes."""
    starts = evaluation.starts
    out_of_range = np.zeros(len(starts), np.bool_)
    texts = []
    if NOTE in rows.columns and rows[NOTE].null_count() < rows.height:
        per_component = rows.group_by(ID, maintain_order=True).agg(
            pl.col(NOTE).drop_nulls().unique().sort().str.join("; ")
        )
        texts.append(per_component[NOTE].replace("", None))
    for note, (holds, values) in zip(method.notes, evaluation.noted, strict=True):
        if holds.any():
            noted = np.logical_or.reduceat(holds, starts)
            out_of_range |= noted & note.review
            largest = [np.fmax.reduceat(np.where(holds, value, np.nan), starts) for value in values]
            texts.append(_fill(note, language, noted, largest))
    if not texts:
        return out_of_range, pl.repeat(None, len(starts), dtype=pl.String, eager=True)
    parts = pl.DataFrame({str(number): text for number, text in enumerate(texts)})
    joined = parts.select(pl.concat_str(pl.all(), separator="; ", ignore_nulls=True)).to_series()
    return out_of_range, joined.replace("", None)


def _fill(note: Note, language: Language, noted: Flags, values: list[Floats]) -> pl.Series:
    numbers = [pl.lit(as_text(pl.Series(value).round_sig_figs(4))) for value in values]
    text = pl.format(note.text.say(language), *numbers) if numbers else pl.lit(note.text.say(language))
    return pl.select(pl.when(pl.Series(noted)).then(text)).to_series()
