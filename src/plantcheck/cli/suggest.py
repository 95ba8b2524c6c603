"""`suggest`."""

from typing import TYPE_CHECKING, Annotated

import typer

from plantcheck.cli import common
from plantcheck.cli.common import say, warn
from plantcheck.errors import PlantcheckError
from plantcheck.stages.job import DEFAULT_DB

if TYPE_CHECKING:
    import polars as pl

    from plantcheck.store.session import Store

_COLUMNS = ("kind", "tag", "load_factor", "column_name", "current", "proposed", "utilization_after", "seismic_factor")


def suggest(
    tags: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TAG]...", help="By default, all with a utilization above 1.", show_default=False),
    ] = None,
    kind: Annotated[str | None, typer.Option("--kind", metavar="KIND", help="Only this kind of component.")] = None,
    db: common.Db = DEFAULT_DB,
    form: common.Format = "table",
    output: common.Output = None,
) -> None:
    """Say how much load each component can take, and which standard sizes would mend it.

    Example: plantcheck suggest --kind support --format csv -o proposals.csv
    """
    from plantcheck.advice import proposals
    from plantcheck.cli.rows import write_rows

    with common.reading(db) as store:
        run_id = store.run_or_latest()
        found = proposals(store, run_id, _chosen(store, tags or [], kind).select("kind", "tag").rows())
    if form == "table" and not output and found.is_empty():
        say(f"No {kind or 'component'} has a utilization above 1 in run {run_id}.")
    else:
        write_rows([found.select(_COLUMNS)], form, output)


def _chosen(store: "Store", tags: list[str], kind: str | None) -> "pl.DataFrame":
    """The components with these tags in the order given, or else those that exceed, worst first."""
    import polars as pl

    from plantcheck.methods.registry import KINDS
    from plantcheck.settings import did_you_mean

    if kind is not None and kind not in KINDS:
        raise PlantcheckError(f"there is no kind {kind}; the kinds are {', '.join(KINDS)}")
    of_kind = "kind = coalesce(?, kind)"
    if not tags:
        return store.query(
            f"FROM components WHERE {of_kind} AND utilization > 1 ORDER BY utilization DESC, kind, tag", [kind]
        )
    asked = pl.DataFrame({"tag": tags}).with_row_index("place")
    found = store.query(
        f"FROM components JOIN asked USING (tag) WHERE {of_kind} ORDER BY place, kind", [kind], asked=asked
    )
    for tag in asked.join(found, on="tag", how="anti", maintain_order="left")["tag"]:
        near = store.rows(
            f"SELECT tag FROM components WHERE {of_kind} AND tag IS NOT NULL ORDER BY levenshtein(tag, ?) LIMIT 20",
            [kind, tag],
        )
        hint = did_you_mean(tag, {known for (known,) in near})
        raise PlantcheckError(f"the latest run has no {kind or 'component'} with the tag {tag}{hint}")
    for name, tag, cause in found.filter(status="invalid").select("kind", "tag", "notes").rows():
        warn(f"{name} {tag} is invalid, so nothing can be said of it: {cause}")
    return found
