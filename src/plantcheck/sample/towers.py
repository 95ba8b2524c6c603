"""Synthetic vertical exchangers: three to six segments, of which the second is a bellows."""

import numpy as np
import polars as pl
from numpy.random import Generator

from plantcheck.sample.common import identity, pick

SHARE = 0.01

_STEEL_WEIGHT = 77e-6  # N/mm³


def generate(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    towers = identity(rng, "E", count, first).with_columns(
        base_height_mm=pick(rng, (500, 3000, 6000, 9000, 12_000, 15_000), count),
        importance_factor=pick(rng, (0.5, 0.5, 0.65, 0.8), count),
        region_factor=pick(rng, (0.8, 1.0), count),
        ground_factor=2.0,
        pressure_mpa=pick(rng, (0.5, 0.8, 1.0, 1.5, 2.0), count),
        temperature_c=pick(rng, (80, 120, 150, 210, 260, 340), count),
    )
    heights = rng.integers(3, 7, count)
    owner = np.repeat(np.arange(count), heights)
    drawn = pl.DataFrame(
        {
            "tag": towers["tag"].gather(owner),
            "segment": np.arange(len(owner)) - (np.cumsum(heights) - heights)[owner] + 1,
            "segments": heights[owner],
            "bore": pick(rng, (600, 700, 800, 1000, 1200), count).gather(owner),
            "wall": pick(rng, (8, 9, 10), count).gather(owner),
            "ferritic": (rng.random(count) < 0.15)[owner],
            "reach": rng.uniform(1800, 3600, len(owner)),
            "waves": rng.integers(1, 3, len(owner)),
            "head": rng.uniform(2, 7, len(owner)),
            "growth": pick(rng, (0.0, 0.5, 1.0, 1.5), len(owner)),
        }
    )
    bore, wall, ferritic = pl.col("bore"), pl.col("wall"), pl.col("ferritic")
    bellows, top = pl.col("segment") == 2, pl.col("segment") == pl.col("segments")
    shell, joint = pl.when(~bellows).then, pl.when(bellows).then
    segments = drawn.select(
        "tag",
        "segment",
        length_mm=shell((pl.col("reach") / (pl.col("segments") - 2) / 50).round() * 50),
        inner_diameter_mm=shell(bore),
        thickness_mm=wall,
        e_mpa=190_000,
        # Tubes and liquid add about half again to the shell's own weight.
        weight_kn_m=(1.5 * _STEEL_WEIGHT * np.pi * bore * wall).round(2),
        top_weight_kn=pl.when(top).then((pl.col("head") * bore / 600).round(1)).otherwise(0),
        bellows_diameter_mm=joint(bore + 2 * wall),
        convolution_height_mm=joint(110),
        convolution_pitch_mm=joint(200),
        convolutions=joint("waves"),
        plies=joint(1),
        bellows_steel=joint(pl.when(ferritic).then(pl.lit("ferritic")).otherwise(pl.lit("austenitic"))),
        tensile_mpa=pl.when(bellows & ferritic).then(410),
        axial_movement_mm=joint("growth"),
    )
    return {"towers": towers, "tower_segments": segments}


def worked() -> dict[str, pl.DataFrame]:
    tower = {
        "tag": "E-0001", "base_height_mm": 6000, "importance_factor": 0.65, "region_factor": 1.0, "ground_factor": 2.0,
        "pressure_mpa": 1.0, "temperature_c": 180,
    }  # fmt: skip
    wall: dict[str, object] = {"thickness_mm": 9, "e_mpa": 190_000, "weight_kn_m": 2.6, "top_weight_kn": 0}
    bellows = {
        "bellows_diameter_mm": 818, "convolution_height_mm": 110, "convolution_pitch_mm": 200, "convolutions": 1,
        "plies": 1, "bellows_steel": "austenitic", "axial_movement_mm": 1,
    }  # fmt: skip
    segments: list[dict[str, object]] = [
        {"length_mm": 1200, "inner_diameter_mm": 800} | wall,
        wall | bellows,
        {"length_mm": 3000, "inner_diameter_mm": 800} | wall | {"top_weight_kn": 8},
    ]
    numbered = [{"tag": tower["tag"], "segment": number} | segment for number, segment in enumerate(segments, 1)]
    return {"towers": pl.DataFrame([tower]), "tower_segments": pl.DataFrame(numbered)}
