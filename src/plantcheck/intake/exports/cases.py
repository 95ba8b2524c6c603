"""Which load cases of each model count, and as what."""

import re

import polars as pl

from plantcheck.errors import InputError
from plantcheck.intake.config import matches
from plantcheck.intake.exports.settings import ExportsSection, Patterns
from plantcheck.settings import FILE_NAME

CASES = pl.Schema(
    {
        "model_key": pl.String(),
        "case": pl.String(),
        "load_case": pl.String(),
        "case_type": pl.String(),
        "for_nozzles": pl.Boolean(),
        "is_named": pl.Boolean(),  # by a setting, as opposed to counting for want of one
    }
)
_CAESAR = re.compile(r"CASE\s+(\d+)\s*\(\s*(\w+)\s*\)\s*(.*)", re.IGNORECASE)


def _spellings(case: str, names: list[str]) -> list[str]:
    """All that a setting may call a case by."""
    if found := _CAESAR.fullmatch(case):
        number, kind, definition = found.groups()
        short = (f"L{number}", f"CASE {number}", f"{number}({kind})", f"CASE {number} ({kind})")
        return [case, *names, number, kind, definition, definition.partition("=")[2], *short]
    return [case, *names, re.sub(r"\s*\{\d+\}$", "", case)]


def choose(rows: pl.DataFrame, section: ExportsSection) -> pl.DataFrame:
    """A row of `CASES` for each case of each model. A setting that matches no case is refused as a likely slip."""
    cases = rows.drop_nulls(["model_key", "case"]).group_by("model_key", "case", maintain_order=True)
    chosen = []
    met: dict[tuple[str, str], bool] = {}
    for model, case, names in cases.agg(pl.col("case_name").drop_nulls().unique()).iter_rows():
        settings, spellings = section.for_model(model), _spellings(case, names)

        def among(key: str, patterns: Patterns | None, spellings: list[str] = spellings) -> bool:
            hits = {str(p): any(matches(text, str(p)) for text in spellings if text) for p in patterns or ()}
            met.update({(key, pattern): hit or met.get((key, pattern), False) for pattern, hit in hits.items()})
            return any(hits.values())

        listed = among("cases", settings.cases)
        normal, seismic = among("normal_cases", settings.normal_cases), among("seismic_cases", settings.seismic_cases)
        renamed = [name for name, pattern in settings.names.items() if among("names", (pattern,))]
        if normal and seismic:
            raise InputError(f"{FILE_NAME}: [exports] {case} is among both normal_cases and seismic_cases; keep one")
        kind = "normal" if normal else "seismic" if seismic else None
        is_named = listed or bool(kind) or bool(renamed)
        chosen += [(model, case, name, kind, listed or settings.cases is None, is_named) for name in renamed or [case]]
    for (key, pattern), hit in met.items():
        if not hit:
            known = "; ".join(rows["case"].drop_nulls().unique(maintain_order=True).head(12))
            raise InputError(f"{FILE_NAME}: [exports] {key}: no export has the case {pattern}; they have: {known}")
    return pl.DataFrame(chosen, schema=CASES, orient="row")
