"""The stages as Prefect tasks. They hand each other paths in the workspace's scratch folder, never rows."""

import shutil
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4

from prefect import task
from prefect.cache_policies import NO_CACHE

from plantcheck.evaluation.batch import Batch
from plantcheck.evaluation.partitions import Partition
from plantcheck.orchestration.watcher import WATCHER
from plantcheck.settings import load_settings
from plantcheck.stages.commit import Committed, commit_run
from plantcheck.stages.job import Job
from plantcheck.stages.load import checked, load
from plantcheck.stages.night_settings import NightlySection
from plantcheck.stages.notify import notify_news
from plantcheck.stages.publish import Summary, publish
from plantcheck.stages.screen import save_batches, screen_one
from plantcheck.stages.workspace import Workspace
from plantcheck.store.connection import open_store
from plantcheck.store.prune import prune
from plantcheck.store.record import HistorySection, RunRecord

_RECORD = "record"


class Staged(NamedTuple):
    """A plant that has been read into `folder`, and the settings that the rest of the night needs."""

    folder: Path
    partitions: list[Partition]
    nightly: NightlySection
    history: HistorySection


# The same paths hold other data every night, so no result may be cached.
@task(name="load", cache_policy=NO_CACHE, persist_result=False)
def load_plant(job: Job) -> Staged:
    settings = checked(load_settings(job.plant), strict=job.strict)
    nightly = settings.section(NightlySection)
    # A new name for each attempt: a worker still busy with an abandoned night must not write into this one.
    folder = Workspace(job.db).scratch.absolute() / uuid4().hex[:12]
    size = round(nightly.partition_mb * 1e6)
    record, partitions, _ = load(
        job.plant, settings, folder, on_disk=True, partition_bytes=size, progress=WATCHER.get().progress
    )
    record.save(folder / _RECORD)
    return Staged(folder, partitions, nightly, settings.section(HistorySection))


@task(name="screen", task_run_name="screen {partition.name}", cache_policy=NO_CACHE, persist_result=False)
def screen_partition(partition: Partition, folder: Path) -> Path:
    """Gives the folder of the partition's batches. It appears whole, so attempts may repeat and even overlap."""
    done = folder / f"{partition.name}.batches"
    if not done.exists():
        attempt = folder / f"attempt-{uuid4().hex[:12]}"
        attempt.mkdir()
        save_batches(screen_one(partition, RunRecord.load(folder / _RECORD).context), attempt)
        try:
            attempt.rename(done)
        except OSError:
            if not done.exists():
                raise
            shutil.rmtree(attempt)
    return done


@task(name="commit", cache_policy=NO_CACHE, persist_result=False)
def commit_batches(job: Job, folder: Path, screened: list[Path]) -> Committed:
    batches = (Batch.load(batch) for partition in screened for batch in sorted(partition.iterdir()))
    return commit_run(Workspace(job.db), RunRecord.load(folder / _RECORD), batches, job.wait)


@task(name="publish", cache_policy=NO_CACHE, persist_result=False)
def publish_outputs(job: Job, committed: Committed) -> Summary:
    return publish(job, committed)


@task(name="notify", cache_policy=NO_CACHE, persist_result=False)
def notify_people(job: Job, committed: Committed, summary: Summary) -> list[str]:
    return notify_news(job, committed, summary)


@task(name="prune", cache_policy=NO_CACHE, persist_result=False)
def prune_history(job: Job, history: HistorySection) -> list[int]:
    with open_store(job.db, write=True, wait=job.wait) as store:
        return prune(store, keep_runs=history.keep_runs, keep_days=history.keep_days)
