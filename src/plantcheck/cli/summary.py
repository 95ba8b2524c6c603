"""What the terminal shows when a run has ended."""

from pathlib import Path

from plantcheck.cli.common import print_table, say, warn
from plantcheck.stages.publish import STATUSES, Finding, Move, Summary, WhatIf


def print_summary(summary: Summary, db: Path) -> None:
    name = f"Scenario {summary.scenario}" if summary.scenario else f"Run {summary.run_id}"
    used, rejected, skipped = summary.rows
    say(f"{name} of {summary.plant}: {used:,} rows used, {rejected:,} rejected, {skipped:,} skipped")
    say()
    counts = [(kind, *by_status.values()) for kind, by_status in summary.counts.items()]
    counts.append(("all", *map(summary.total, STATUSES)))
    print_table(("kind", *STATUSES, "total"), [(*row, sum(row[1:])) for row in counts])
    if summary.worst and not summary.what_if:
        say()
        say("The worst components:")
        print_table(Finding._fields, summary.worst)
    say()
    if summary.what_if:
        _print_what_if(summary.what_if)
    elif summary.previous_run_id is not None:
        changes = ", ".join(f"{count:,} {change.replace('_', ' ')}" for change, count in summary.changes.items())
        say(f"Against run {summary.previous_run_id}: {changes or 'no change'}")
    if summary.rejects:
        say(f"Faults in the input: {summary.rejects:,}, listed in rejects.csv")
    say(f"Store:   {db}")
    for number, path in enumerate(summary.outputs):
        say(f"{'' if number else 'Outputs:':9}{path}")
    for warning in summary.warnings:
        warn(warning)


def _print_what_if(what_if: WhatIf) -> None:
    against = f"run {what_if.against}" if what_if.against else "screened afresh, since no run shows it"
    moves = ", ".join(
        f"{count:,} from {was or 'unchecked'} to {now or 'unchecked'}" for (was, now), count in what_if.counts.items()
    )
    say(f"Against the plant as it stands ({against}): {moves or 'no status would change'}")
    if what_if.first:
        say()
        print_table(Move._fields, what_if.first)
        more = sum(what_if.counts.values()) - len(what_if.first)
        if more:
            say(f"{more:,} more are in changes.csv, and in the view scenario_changes.")
    say()
