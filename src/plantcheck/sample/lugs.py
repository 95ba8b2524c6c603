"""Synthetic lifting lugs: standard plates, each under a load scaled to a utilization drawn at random."""

import polars as pl
from numpy.random import Generator

from plantcheck.methods.lugs import LUG
from plantcheck.sample.common import identity, load_level, pick
from plantcheck.sample.trial import utilizations

SHARE = 0.10

_PLATES = pl.DataFrame(
    [
        (120, 12, 45, 40, 36, 40, 40, 9, "400"),
        (150, 16, 50, 50, 45, 50, 50, 10, "400"),
        (200, 22, 60, 65, 59, 67, 67, 15, "490"),
        (250, 25, 80, 70, 63, 80, 90, 16, "490"),
        (300, 32, 100, 80, 72, 100, 110, 20, "490"),
    ],
    schema=(
        "width_mm", "thickness_mm", "hole_height_mm", "hole_diameter_mm", "pin_diameter_mm", "edge_mm", "side_edge_mm",
        "weld_leg_mm", "steel_class",
    ),
    orient="row",
)  # fmt: skip
_LOADS = ("mass_kg", "in_plane_load_n", "out_of_plane_load_n")
_TRIAL_LOAD = 1000


def generate(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    """Most are lugs on a lifted pipe. The rest have their loads given, for `jsce` or for `bth1`."""
    way = pl.Series(rng.choice(3, count, p=(0.65, 0.15, 0.2)))
    lifted, loaded, bth1 = (pl.when(way == number) for number in range(3))
    class_490 = pl.col("steel_class") == "490"
    plates = _PLATES.select(pl.all().gather(rng.integers(0, _PLATES.height, count)))
    lugs = plates.select(
        bth1.then(pl.lit("bth1")).otherwise(pl.lit("jsce")).alias("method"),
        *(
            pl.when(way < 2).then(name)
            if name in ("width_mm", "hole_height_mm", "weld_leg_mm", "steel_class")
            else name
            for name in _PLATES.columns
        ),
        mass_kg=lifted.then(_TRIAL_LOAD),
        length_mm=lifted.then(pick(rng, (6000, 9000, 12_000, 15_000, 18_000), count)),
        lug_offset_mm=lifted.then(pick(rng, (500, 1000), count)),
        lift_points=lifted.then(2),
        sling_angle_deg=lifted.then(pick(rng, (0, 0, 15, 30), count)),
        angle_deg=loaded.then(pick(rng, (0, 45, 60, 90), count)),
        in_plane_load_n=pl.when(way > 0).then(10 * _TRIAL_LOAD),
        out_of_plane_load_n=loaded.then(_TRIAL_LOAD),
        yield_mpa=bth1.then(pl.when(class_490).then(315).otherwise(235)),
        tensile_mpa=bth1.then(pl.when(class_490).then(490).otherwise(400)),
        design_factor=bth1.then(pick(rng, (2, 3), count)),
        rounded_end=bth1.then(pick(rng, (True, False), count)),
    )
    # The checks that govern under so small a trial load are proportional to it.
    scale = pl.Series(load_level(rng, count) / utilizations(LUG, lugs))
    lugs = lugs.with_columns((pl.col(_LOADS) * scale).round_sig_figs(3).round().cast(pl.Int64))
    return {"lugs": identity(rng, "LG", count, first).hstack(lugs)}


def worked() -> dict[str, pl.DataFrame]:
    pipe = {"pipe_diameter_mm": 800, "pipe_thickness_mm": 16, "length_mm": 15_000, "lug_offset_mm": 1000}
    return {"lugs": pl.DataFrame([{"tag": "LG-0001", "method": "jsce"} | _PLATES.row(2, named=True) | pipe])}
