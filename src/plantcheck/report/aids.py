"""Proposals and calculation sheets for a run's most pressing components. They help, but no verdict rests on them."""

from dataclasses import dataclass, field

import polars as pl
from markupsafe import Markup

from plantcheck.report.findings import KEY, Findings
from plantcheck.report.words import Words

MOST_PROPOSALS = 2_000
NEW_SHEETS, MOST_SHEETS = 10, 25


@dataclass
class Aids:
    """`sheets` go by kind and tag, the most pressing first. `limit` says for how many proposals were not sought."""

    words: Words
    proposals: pl.DataFrame | None = None
    limit: str | None = None
    sheets: dict[tuple[str, str], Markup] = field(default_factory=dict)
    sheet_css: str = ""
    warnings: list[str] = field(default_factory=list)

    def with_proposals(self, rows: pl.DataFrame) -> pl.DataFrame:
        """`rows` with their component's factors, and its proposed changes as one text, since they go together."""
        if self.proposals is None:
            return rows
        change = pl.concat_str("column_name", pl.lit(": "), (pl.col("current") + " → ").fill_null(""), "proposed")
        advice = self.proposals.group_by(KEY).agg(
            # Rounded down, so that a margin is never overstated.
            ((pl.col("load_factor", "seismic_factor").first() * 1000).floor() / 1000).round(3),
            pl.col("utilization_after").first(),
            proposal=change.str.join("; "),
        )
        unsought = pl.when((pl.col("utilization") > 1) & ~pl.col("waived")).then(pl.lit(self.words("not_sought")))
        joined = rows.join(advice, on=KEY, how="left", maintain_order="left")
        return joined.with_columns(pl.coalesce("proposal", unsought).replace("", None))


def find_aids(findings: Findings, words: Words) -> Aids:
    """An aid that fails gives a warning, because the lists and the report must go out all the same."""
    aids, pressing = Aids(words), findings.pressing
    worst = pressing["open"]
    first = pl.concat([pressing["new"].filter(pl.col("status") != "invalid").head(NEW_SHEETS), worst.head(MOST_SHEETS)])
    with_sheet = first.select(KEY).unique(maintain_order=True).head(MOST_SHEETS)
    if with_sheet.is_empty():
        return aids
    store, run_id = findings.store, findings.run.run_id
    try:
        from plantcheck.advice import proposals

        wanted = pl.concat([with_sheet, worst.select(KEY).head(MOST_PROPOSALS)]).unique(maintain_order=True)
        aids.proposals = proposals(store, run_id, wanted.head(MOST_PROPOSALS).rows())
        if worst.height > MOST_PROPOSALS:
            aids.limit = words("advice_cut", shown=MOST_PROPOSALS, count=worst.height)
    except Exception as error:
        aids.warnings.append(f"the outputs have no proposals, because seeking them failed: {error!r}")
    try:
        from plantcheck.report.sheets import sheet_css, sheet_fragments

        made = sheet_fragments(store, run_id, with_sheet.rows(), words.language, aids.proposals)
        aids.sheets, aids.sheet_css = {key: made[key] for key in with_sheet.rows() if key in made}, sheet_css()
    except Exception as error:
        aids.warnings.append(f"the report has no calculation sheets, because making them failed: {error!r}")
    return aids
