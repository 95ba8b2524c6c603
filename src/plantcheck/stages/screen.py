"""The second stage: from partitions to batches, in this process or through folders that any machine can work on."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from plantcheck.evaluation.batch import Batch
from plantcheck.evaluation.context import Context
from plantcheck.evaluation.partitions import Partition
from plantcheck.evaluation.screening import screen_partition
from plantcheck.methods.registry import COMPONENT_TABLES
from plantcheck.overlap import ahead
from plantcheck.stages.job import Progress, silent


def screen_one(partition: Partition, context: Context) -> list[Batch]:
    return screen_partition(COMPONENT_TABLES[partition.table], partition.take(), context)


def screen_all(partitions: Sequence[Partition], context: Context, progress: Progress = silent) -> Iterator[Batch]:
    """The batches in order. The next partition is screened while the caller stores the one before."""
    with closing(ahead(screen_one(partition, context) for partition in partitions)) as screened:
        for number, partition in enumerate(partitions):
            progress(f"Checking {partition.table}", number, len(partitions))
            yield from next(screened)
    progress("Storing the run", 0, 0)


def save_batches(batches: Iterable[Batch], folder: Path) -> list[Path]:
    """Write each batch into a folder of its own, and give those folders."""
    saved = []
    for number, batch in enumerate(batches):
        saved.append(folder / f"{number:06}")
        batch.save(saved[-1])
    return saved
