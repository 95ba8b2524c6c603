"""What the terminal shows when a run has ended."""

from pathlib import Path

from plantcheck.cli.common import print_table, say, warn
from plantcheck.stages.publish import STATUSES, Finding, Summary


def print_summary(summary: Summary, db: Path) -> None:
    name = f"Scenario {summary.scenario}" if summary.scenario else f"Run {summary.run_id}"
    used, rejected, skipped = summary.rows
    say(f"{name} of {summary.plant}: {used:,} rows used, {rejected:,} rejected, {skipped:,} skipped")
    say()
    counts = [(kind, *by_status.values()) for kind, by_status in summary.counts.items()]
    counts.append(("all", *map(summary.total, STATUSES)))
    print_table(("kind", *STATUSES, "total"), [(*row, sum(row[1:])) for row in counts])
    if summary.worst:
        say()
        say("The worst components:")
        print_table(Finding._fields, summary.worst)
    say()
    if summary.previous_run_id is not None:
        changes = ", ".join(f"{count:,} {change.replace('_', ' ')}" for change, count in summary.changes.items())
        say(f"Against run {summary.previous_run_id}: {changes or 'no change'}")
    if summary.rejects:
        say(f"Faults in the input: {summary.rejects:,}, listed in rejects.csv")
    say(f"Store:   {db}")
    for number, path in enumerate(summary.outputs):
        say(f"{'' if number else 'Outputs:':9}{path}")
    for warning in summary.warnings:
        warn(warning)
