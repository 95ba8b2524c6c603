"""Opening a store for a command other than a run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from plantcheck.errors import StoreBusyError
from plantcheck.stages.workspace import Workspace
from plantcheck.store.connection import open_store, require_store
from plantcheck.store.session import Store


@contextmanager
def visit(db: Path, warn: Callable[[str], None], *, write: bool = False) -> Iterator[Store]:
    """Open a store that exists, first committing any run that had found it in use."""
    require_store(db)
    workspace = Workspace(db)
    if workspace.waiting():
        from plantcheck.stages.commit import commit_waiting  # this brings in all the methods

        try:
            with workspace.locked(patience=0), open_store(db, write=True, wait=0) as store:
                commit_waiting(workspace, store)
        except (StoreBusyError, PermissionError):
            warn(f"a newer run waits to be committed to {db}, which is in use; what follows is from before that run")
    with open_store(db, write=write) as store:
        yield store
