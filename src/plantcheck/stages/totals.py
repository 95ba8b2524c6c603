"""A run's counts, as the terminal, the Prefect artifact and the messages all give them."""

from collections.abc import Collection
from typing import Any

from plantcheck.stages.publish import STATUSES, Summary

COUNT_HEADINGS = ("kind", *STATUSES, "total")


def count_rows(summary: Summary) -> list[tuple[Any, ...]]:
    counts = {kind: [*found.values()] for kind, found in summary.counts.items()}
    counts["all"] = [*map(summary.total, STATUSES)]
    return [(kind, *row, sum(row)) for kind, row in counts.items()]


def by_status(summary: Summary) -> str:
    return ", ".join(f"{summary.total(status):,} {status}" for status in STATUSES)


def against_previous(summary: Summary) -> str:
    changes = ", ".join(f"{count:,} {change.replace('_', ' ')}" for change, count in summary.changes.items())
    return f"Against run {summary.previous_run_id}: {changes or 'no change'}"


def meets(summary: Summary, fail_on: Collection[str]) -> bool:
    """Whether any component has one of these statuses. `review` includes `fail`, which is worse."""
    return any(map(summary.total, {*fail_on, *(["fail"] if "review" in fail_on else [])}))
