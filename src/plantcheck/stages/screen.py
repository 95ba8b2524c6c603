"""The second stage: from partitions to batches, in this process or through folders that any machine can work on."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from plantcheck.evaluation.batch import Batch
from plantcheck.evaluation.context import Context
from plantcheck.evaluation.partitions import Partition
from plantcheck.evaluation.screening import screen_partition
from plantcheck.methods.registry import COMPONENT_TABLES
from plantcheck.stages.job import Progress, silent


def screen_one(partition: Partition, context: Context) -> list[Batch]:
    return screen_partition(COMPONENT_TABLES[partition.table], partition.take(), context)


def screen_all(partitions: Sequence[Partition], context: Context, progress: Progress = silent) -> Iterator[Batch]:
    """The batches in order. The next partition is screened while the caller stores the one before."""
    with ThreadPoolExecutor(1) as pool:
        coming = [pool.submit(screen_one, partition, context) for partition in partitions[:1]]
        for number, partition in enumerate(partitions):
            progress(f"Checking {partition.table}", number, len(partitions))
            coming += [pool.submit(screen_one, following, context) for following in partitions[number + 1 : number + 2]]
            yield from coming.pop(0).result()
    progress("Storing the run", 0, 0)


def save_batches(batches: Iterable[Batch], folder: Path) -> list[Path]:
    """Write each batch into a folder of its own, and give those folders."""
    saved = []
    for number, batch in enumerate(batches):
        saved.append(folder / f"{number:06}")
        batch.save(saved[-1])
    return saved
