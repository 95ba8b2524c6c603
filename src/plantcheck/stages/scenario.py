"""A scenario's run: the overrides between loading and screening, and a true baseline to compare it with."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from uuid import uuid4

from plantcheck.advice.scenarios.definition import Scenario
from plantcheck.advice.scenarios.overriding import Overriding
from plantcheck.errors import StoreError
from plantcheck.evaluation.context import build_context
from plantcheck.evaluation.partitions import Partition
from plantcheck.evaluation.screening import gather
from plantcheck.settings import Settings
from plantcheck.stages.commit import Committed, commit_run
from plantcheck.stages.job import Progress
from plantcheck.stages.screen import screen_all
from plantcheck.stages.workspace import Workspace
from plantcheck.store.connection import open_store
from plantcheck.store.record import RunRecord
from plantcheck.store.scenarios import BASELINE, same_run


def run_scenario(
    scenario: Scenario,
    workspace: Workspace,
    record: RunRecord,
    partitions: Sequence[Partition],
    wait: float,
    progress: Progress,
) -> Committed:
    """`record` and `partitions` are the plant as it stands. The caller holds the workspace's lock."""
    progress("Applying the scenario", 0, 0)
    changed, changed_partitions = _overridden(scenario, record, partitions, workspace.scratch / "scenario")
    baseline = None
    # A store that is absent or in use offers no run to compare with. Any other fault shows in the commit.
    with suppress(StoreError), open_store(workspace.db, wait=0) as store:
        baseline = same_run(store, record, scenario.name)
    if baseline is None:
        baseline = record.facts.token
        standing = replace(record, facts=replace(record.facts, scenario=scenario.name + BASELINE))
        if commit_run(workspace, standing, screen_all(partitions, record.context, progress), wait).warning:
            wait = 0
    changed = replace(changed, facts=replace(changed.facts, baseline=baseline))
    return commit_run(workspace, changed, screen_all(changed_partitions, changed.context, progress), wait)


def _overridden(
    scenario: Scenario, record: RunRecord, partitions: Sequence[Partition], folder: Path
) -> tuple[RunRecord, list[Partition]]:
    overrides = [Overriding(override) for override in scenario.overrides]
    tables = dict(record.context.tables)
    for overriding in overrides:
        overriding.apply(tables, record.context)
    # The store keeps a run's settings, and so the overrides too.
    settings = Settings({**record.context.settings.values, "scenario": scenario.content})
    context, found = build_context(settings, tables)
    changed = []
    for partition in partitions:
        # Taking lets go of the rows, which the baseline may yet need.
        frames = replace(partition, pieces={name: [*pieces] for name, pieces in partition.pieces.items()}).take()
        for overriding in overrides:
            overriding.apply(frames, context)
        changed.append(replace(partition, pieces={name: [frame] for name, frame in frames.items()}))
        if any(isinstance(piece, Path) for pieces in partition.pieces.values() for piece in pieces):
            changed[-1].spill(folder)
    warnings = [*record.facts.warnings, *(warning for overriding in overrides for warning in overriding.warnings())]
    facts = replace(record.facts, token=uuid4().hex, scenario=scenario.name, warnings=warnings)
    return RunRecord(facts, context, gather([record.rejects, *found]).unique(maintain_order=True)), changed
