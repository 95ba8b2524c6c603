"""Synthetic areas exposed to wind: the lattice faces of pipe racks, and solid equipment on them."""

import polars as pl
from numpy.random import Generator

from plantcheck.sample.common import identity, pick

SHARE = 0.005


def generate(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    height = pick(rng, (6000, 8000, 12_000, 18_000, 30_000, 45_000), count)
    lattice = pl.Series(rng.random(count) < 0.7)
    areas = identity(rng, "WA", count, first).with_columns(
        structure_height_mm=height,
        level_mm=height * pick(rng, (1, 2, 3, 4), count) // 4,
        area_m2=pl.Series(rng.uniform(2, 30, count)).round(1),
        terrain=pick(rng, ("2", "2", "3"), count),
        basic_speed_m_s=34,
        force_coefficient=pl.when(~lattice).then(pick(rng, (0.7, 0.9, 1.2), count)),
        solidity=pl.when(lattice).then(pl.Series(rng.uniform(0.08, 0.5, count)).round(2)),
        lattice_member=pl.when(lattice).then(pick(rng, ("shape", "shape", "pipe"), count)),
        lattice_arrangement=pl.when(lattice).then(pick(rng, ("a", "b", "b"), count)),
    )
    return {"wind_areas": areas}


def worked() -> dict[str, pl.DataFrame]:
    face = {"tag": "WA-0001", "structure_height_mm": 12_000, "level_mm": 9000, "area_m2": 8.5}
    lattice = {"solidity": 0.25, "lattice_member": "shape", "lattice_arrangement": "b"}
    return {"wind_areas": pl.DataFrame([face | {"terrain": "2", "basic_speed_m_s": 34} | lattice])}
