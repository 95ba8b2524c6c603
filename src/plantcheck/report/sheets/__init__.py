"""Showing the working: calculation sheets as text and HTML, and live Excel forms. All come from the declarations."""

import polars as pl
from markupsafe import Markup

from plantcheck.calc.expr import Language
from plantcheck.report.sheets.html import as_article, sheet_css
from plantcheck.report.sheets.sheet import Sheet
from plantcheck.report.sheets.subjects import Wanted, load_subjects
from plantcheck.store.session import Store

__all__ = ["load_sheets", "sheet_css", "sheet_fragments"]


def load_sheets(
    store: Store, run_id: int, wanted: Wanted, language: Language, proposals: pl.DataFrame | None = None
) -> list[Sheet]:
    """The sheets of those of `wanted` that the run has. They need the store no longer."""
    return [Sheet(subject, language, proposals) for subject in load_subjects(store, run_id, wanted, language)]


def sheet_fragments(
    store: Store, run_id: int, wanted: Wanted, language: Language, proposals: pl.DataFrame | None = None
) -> dict[tuple[str, str], Markup]:
    """By kind and tag, an `<article class="sheet">` with no ids, to be styled by `sheet_css`."""
    sheets = load_sheets(store, run_id, wanted, language, proposals)
    return {(sheet.subject.kind.name, sheet.tag): as_article(sheet) for sheet in sheets}
