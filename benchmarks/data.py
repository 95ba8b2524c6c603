"""Synthetic plants for the benchmarks: `python -m benchmarks.data KIND COUNT FOLDER`."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from numpy.random import Generator

from plantcheck.calc.tables import as_text
from plantcheck.methods.nozzles.columns import NOZZLE_LOADS
from plantcheck.methods.supports.columns import SUPPORTS
from plantcheck.sample.common import identity, load_level, pick
from plantcheck.sample.plant import spoil, write_sample
from plantcheck.sample.supports import typed

PIECE = 100_000
CASES = 20


def supports(rng: Generator, count: int, first: int, bad_share: float = 0) -> dict[str, pl.DataFrame]:
    """Half T and half M, with bases, in 33 columns. Loads have decimals, as those from a stress program do."""
    frame = typed(rng, count, first).with_columns(identity(rng, "PS", count, first)["area"])
    loads = [name for name in frame.columns if name.endswith("_n")]
    frame = frame.with_columns((pl.col(name) + rng.random(count)).round(2) for name in loads)
    return {"supports": spoil(np.random.default_rng(first), SUPPORTS, frame, bad_share)}


def nozzles(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    """The two nozzles of each of many pumps, each with 20 load cases. Some pumps need Annex F."""
    second = np.arange(count) % 2 == 1
    frame = identity(rng, "N", count, first).with_columns(
        equipment="P-" + pl.Series((np.arange(count) + first - 1) // 2).cast(pl.String),
        method=pl.lit("api610"),
        size_mm=pick(rng, (100, 150, 200), count),
        orientation=np.where(second, "top", "end"),
        x_mm=np.where(second, 0, 250),
        y_mm=0,
        z_mm=np.where(second, 350, 0),
    )
    level = np.repeat(load_level(rng, count), CASES) * 900
    forces = [column.name for column in NOZZLE_LOADS.columns if column.unit]
    loads = frame.select("tag").join(pl.DataFrame({"load_case": [f"L{n + 1}" for n in range(CASES)]}), how="cross")
    values = {name: (level * rng.uniform(-1, 1, len(level))).round(1) for name in forces}
    return {"nozzles": frame, "nozzle_loads": loads.with_columns(**values)}


MAKERS: dict[str, Callable[[Generator, int, int], dict[str, pl.DataFrame]]] = {
    "supports": supports,
    "bad_supports": partial(supports, bad_share=0.1),
    "nozzles": nozzles,
}


def make(kind: str, count: int, folder: Path) -> None:
    if kind not in MAKERS:
        write_sample(folder, count, seed=1, tables=() if kind == "mixed" else (kind,))
        return
    folder.mkdir(parents=True)
    rng = np.random.default_rng(1)
    for first in range(0, count, PIECE):
        for name, frame in MAKERS[kind](rng, min(PIECE, count - first), first + 1).items():
            with (folder / f"{name}.csv").open("ab") as file:
                frame.with_columns(map(as_text, frame.iter_columns())).write_csv(file, include_header=not first)


if __name__ == "__main__":
    make(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
