"""The third stage: into the store or, while a viewer holds that, into a folder that a later command commits."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from plantcheck.errors import StoreBusyError, StoreError
from plantcheck.evaluation.batch import Batch
from plantcheck.stages.screen import save_batches
from plantcheck.stages.workspace import Workspace
from plantcheck.store.commit import commit
from plantcheck.store.connection import open_store
from plantcheck.store.record import RunRecord
from plantcheck.store.session import Store


class Committed(NamedTuple):
    """Where the run can be read: in the store or, with a `warning`, in a stand-in that lasts as long as the lock."""

    db: Path
    run_id: int
    warning: str | None = None


def commit_run(workspace: Workspace, record: RunRecord, batches: Iterable[Batch], wait: float) -> Committed:
    """The caller holds the workspace's lock."""
    try:
        with open_store(workspace.db, write=True, wait=wait) as store:
            commit_waiting(workspace, store)
            return Committed(workspace.db, commit(store, record, batches))
    except StoreBusyError:
        _set_aside(workspace, record, batches)
        return _commit_to_stand_in(workspace)


def commit_waiting(workspace: Workspace, store: Store) -> None:
    """A kill between a commit and the removal of its folder is harmless, since no run is stored twice."""
    for folder in workspace.waiting():
        _commit_folder(store, folder)
        # A folder that is half removed must not look like a run.
        shutil.rmtree(folder.replace(workspace.scratch / folder.name))
    with suppress(OSError):
        workspace.pending.rmdir()


def _commit_folder(store: Store, folder: Path) -> int:
    return commit(store, RunRecord.load(folder / "record"), map(Batch.load, sorted(folder.glob("batches/*"))))


def _set_aside(workspace: Workspace, record: RunRecord, batches: Iterable[Batch]) -> None:
    folder = workspace.scratch / "pending"
    save_batches(batches, folder / "batches")
    now = datetime.now(UTC)
    replace(record, facts=replace(record.facts, finished_at=now.isoformat())).save(folder / "record")
    workspace.pending.mkdir(exist_ok=True)
    folder.replace(workspace.pending / f"{now:%Y%m%dT%H%M%S.%f}")


def _commit_to_stand_in(workspace: Workspace) -> Committed:
    """Commit the waiting runs to a copy of the store, so that the lists still tell new exceedances from old."""
    warning = (
        f"{workspace.db} is open in another program, so this run is not in it yet. The lists are up to date,"
        " and the next plantcheck command that finds the store free commits the run"
    )

    def commit_all(db: Path) -> int:
        with open_store(db, write=True, wait=0) as store:
            return [_commit_folder(store, folder) for folder in workspace.waiting()][-1]

    try:
        copy = workspace.scratch / "copy.duckdb"
        shutil.copyfile(workspace.db, copy)
        with suppress(FileNotFoundError):
            shutil.copyfile(f"{workspace.db}.wal", f"{copy}.wal")
        return Committed(copy, commit_all(copy), warning)
    except (OSError, StoreError):
        # Windows lets nobody read a file that a viewer has opened for writing.
        blank = workspace.scratch / "blank.duckdb"
        warning += ". Earlier runs could not be read, so old exceedances may be listed as new"
        return Committed(blank, commit_all(blank), warning)
