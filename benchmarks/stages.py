"""The time of each stage when none overlaps another: `python -m benchmarks.stages PLANT FOLDER [--report]`."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def timed(stage: str) -> Iterator[None]:
    start, cpu = time.perf_counter(), time.process_time()
    yield
    print(
        f"    {stage}: {time.perf_counter() - start:.2f} s ({time.process_time() - cpu:.1f} s of CPU)", file=sys.stderr
    )


def main(plant: Path, folder: Path, *, report: bool) -> None:
    with timed("import"):
        from plantcheck import pipeline
        from plantcheck.stages.job import Job

    job = Job(plant, folder / "stages.duckdb", folder / "out", report=report)
    job.db.unlink(missing_ok=True)
    with pipeline.Workspace(job.db).locked() as workspace:
        with timed("read, type and partition"):
            record, partitions, _ = pipeline.load(plant, pipeline.load_settings(plant), workspace.scratch)
        with timed("validate and evaluate"):
            batches = list(pipeline.screen_all(partitions, record.context))
        with timed("store"):
            committed = pipeline.commit_run(workspace, record, batches, job.wait)
        with timed("write the outputs"):
            pipeline.publish(job, committed)
    job.db.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), report="--report" in sys.argv)
