"""The loads at each node: the rows of all exports, brought to one row for each model, node and case."""

from collections import Counter
from dataclasses import dataclass, field

import polars as pl

from plantcheck.calc import FAULT, FILE, ROW
from plantcheck.intake.exports import runs
from plantcheck.intake.exports.export import FORCES, LOADS, MOMENTS
from plantcheck.intake.exports.settings import ExportsSection, turn_of

NODE_KEY = ["model_key", "node_key"]
_LISTED_IN_WARNING = 300


def node_key(name: str) -> pl.Expr:
    return pl.col(name).str.normalize("NFKC").str.to_lowercase().str.replace(r"^(\d+)\.0*$", "$1").alias("node_key")


def model_key(name: str) -> pl.Expr:
    """A job may be named with its folder and its ending."""
    text = pl.col(name).str.normalize("NFKC").str.to_lowercase()
    return text.str.replace_all(r"^.*[\\/]|\.(?:c2|_a|dat|csv|xlsx?)$", "").alias("model_key")


def listing(names: pl.Series, most: int = 20) -> str:
    names = names.unique(maintain_order=True)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names.head(most)) + more


@dataclass
class Account:
    """The rows of each export that were left out, by the reason, and what users should hear of."""

    skips: Counter[tuple[str, str]] = field(default_factory=Counter)
    warnings: list[str] = field(default_factory=list)

    def leave(self, rows: pl.DataFrame, reason: str, warning: str, subject: str = "node") -> None:
        for (file, model), group in rows.partition_by(FILE, "model", as_dict=True).items():
            self.skips[str(file), reason] += int(group["sources"].sum())
            names = group[subject].drop_nulls().unique(maintain_order=True)
            self.warnings.append(f"{file}: {model}: {warning} ({len(names):,}): {listing(names, _LISTED_IN_WARNING)}")


def at_nodes(rows: pl.DataFrame, section: ExportsSection, account: Account) -> pl.DataFrame:
    """`sources` counts the rows of the export that a row sums. A row whose case is unknown stays, with its fault."""
    rows = rows.with_columns(model_key("model"), node_key("node"), sources=1)
    old = runs.superseded(rows)
    account.leave(rows.filter(old), "earlier run", "earlier runs are left out", "updated")
    rows = _spoil_by_lost_rows(runs.with_undated_faults(rows.filter(~old)), account)
    spare = pl.col("is_local") & (~pl.col("is_local")).any().over(*NODE_KEY, "case")
    account.leave(rows.filter(spare), "local axes", "loads in local axes are left out at nodes that have global ones")
    rows = rows.filter(~spare)
    spare = pl.col("is_reaction") & (~pl.col("is_reaction")).any().over(NODE_KEY)
    account.leave(rows.filter(spare), "Displ. Reaction", "Displ. Reaction is left out at nodes that have a restraint")
    rows = rows.filter(~spare)

    key = [*NODE_KEY, "case"]
    twice = (pl.len().over(*key, "restraint") > 1) | (pl.col(FILE).n_unique().over(key) > 1)
    places = pl.format("{} row {}", FILE, ROW).head(3).str.join(", ").over(key)
    fault = (
        pl.when("is_local")
        .then(pl.lit("its loads are in local axes (fx, not FX); export them in global axes"))
        .when(twice)
        .then(pl.format("node {} has {} more than once: {}; keep one", "node", "case", places))
    )
    rows = rows.with_columns(pl.coalesce(FAULT, fault)).sort(pl.col(FAULT).is_null(), maintain_order=True)
    summed = rows.group_by(key, maintain_order=True).agg(
        pl.first(FILE, ROW, FAULT, "model", "node", "case_name", "is_reaction", "file_fault"), pl.sum("sources", *LOADS)
    )
    several = summed.filter(pl.col("sources") > 1, pl.col(FAULT).is_null())
    for (file,), group in several.partition_by(FILE, as_dict=True).items():
        account.warnings.append(f"{file}: the loads of several restraints are added at node {listing(group['node'])}")
    summed = summed.with_columns(pl.when(pl.col(FAULT).is_null()).then(pl.col(LOADS))).sort(FILE, ROW)
    models = summed.partition_by("model_key", as_dict=True).items()
    return pl.concat([summed.clear(), *(_turned(part, section.for_model(str(name)).axes) for (name,), part in models)])


def _spoil_by_lost_rows(rows: pl.DataFrame, account: Account) -> pl.DataFrame:
    """A row whose node cannot be read might belong to any node of its file."""
    lost = pl.col("node").is_null()
    for file, row, fault in rows.filter(lost).select(FILE, ROW, FAULT).iter_rows():
        if not account.skips[file, "unreadable"]:
            account.warnings.append(f"{file}: row {row}: {fault}, so none of the file's loads are used")
        account.skips[file, "unreadable"] += 1
    cause = pl.format("row {} of the export may belong to any node: {}", ROW, FAULT).filter(lost).first().over(FILE)
    return rows.with_columns(file_fault=cause).filter(~lost)


def _turned(rows: pl.DataFrame, axes: str) -> pl.DataFrame:
    turn = turn_of(axes)
    return rows.with_columns(
        (sign * pl.col(names[axis]) + 0.0).alias(name)
        for names in (FORCES, MOMENTS)
        for name, (axis, sign) in zip(names, turn, strict=True)
    )
