"""Synthetic steel pipe piles, single or on a grid, loaded to a share of their bearing capacity."""

import math

import polars as pl
from numpy.random import Generator

from plantcheck.sample.common import identity, load_level, pick

SHARE = 0.015

_SIZES = pl.DataFrame(
    [(400.0, 9), (500.0, 9), (600.0, 12), (700.0, 12), (812.8, 16)],
    schema=("diameter_mm", "thickness_mm"),
    orient="row",
)
# From the top: the soil, the lengths and the frictions to draw from.
_LAYERS = (
    ("sand", (3000, 4500, 6000), (20, 30, 40)),
    ("clay", (6000, 8000, 12_000), (30, 40, 60)),
    ("clay", (1500, 2000, 3000), (80, 100)),
)
_TYPED = ("compression_kn", "uplift_kn", "shear_kn")
_GRID = (
    "piles_along", "piles_across", "spacing_mm", "vertical_max_kn", "vertical_min_kn", "overturning_knm",
    "base_shear_kn",
)  # fmt: skip


def generate(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    def between(low: float, high: float) -> pl.Expr:
        return pl.lit(pl.Series(rng.uniform(low, high, count)))

    piles = identity(rng, "PL", count, first)
    layers = [
        piles.select(
            "tag", layer=number, soil=pl.lit(soil), length_mm=pick(rng, L, count), friction_kpa=pick(rng, tau, count)
        )
        for number, (soil, L, tau) in enumerate(_LAYERS, 1)
    ]
    friction = sum(layer["length_mm"] * layer["friction_kpa"] / 1000 for layer in layers)
    piles = piles.hstack(_SIZES.select(pl.all().gather(rng.integers(0, _SIZES.height, count)))).with_columns(
        corrosion_mm=1,
        material=pick(rng, ("SKK400", "SKK490"), count),
        tip_cu_kpa=pick(rng, (200, 300, 400), count),
        group_factor=pick(rng, (0.6, 0.8, 1.0), count),
        soil_modulus_kpa=pick(rng, (2800, 5600, 8400), count),
    )

    D, along = pl.col("diameter_mm") / 1000, pl.col("piles_along")
    force = math.pi * D * (1.5 * pl.col("tip_cu_kpa") * D + friction) * pl.Series(load_level(rng, count))
    piles = piles.with_columns(
        compression_kn=force,
        uplift_kn=force * between(-0.1, 0.25).clip(0),
        shear_kn=force * between(0.03, 0.08),
        piles_along=pick(rng, (2, 3, 4), count),
        piles_across=pick(rng, (2, 3), count),
        spacing_mm=(30 * D).ceil() * 100,
    )
    # On a grid, weight gives 60% of the outermost pile's force and overturning the rest.
    all_piles = along * pl.col("piles_across")
    piles = piles.with_columns(
        vertical_max_kn=0.6 * force * all_piles,
        vertical_min_kn=force * all_piles * between(0.25, 0.45),
        overturning_knm=0.4 * force * all_piles * pl.col("spacing_mm") / 1000 * (along + 1) / 6,
        base_shear_kn=pl.col("shear_kn") * all_piles,
    )
    on_grid = pl.Series(rng.random(count) < 0.4)
    return {
        "piles": piles.with_columns(
            pl.when(~on_grid).then(pl.col(_TYPED).round()), pl.when(on_grid).then(pl.col(_GRID).round())
        ),
        "pile_layers": pl.concat(layers).sort("tag", "layer"),
    }


def worked() -> dict[str, pl.DataFrame]:
    pile = {"tag": "PL-0001", "diameter_mm": 500, "thickness_mm": 9, "corrosion_mm": 1, "material": "SKK400"}
    ground = {"tip_cu_kpa": 300, "group_factor": 0.8, "soil_modulus_kpa": 5600}
    layers = {"tag": "PL-0001", "soil": ["sand", "clay"], "length_mm": [4500, 10_000], "friction_kpa": [30, 60]}
    return {
        "piles": pl.DataFrame([pile | dict(zip(_TYPED, (700, 120, 60), strict=True)) | ground]),
        "pile_layers": pl.DataFrame(layers),
    }
