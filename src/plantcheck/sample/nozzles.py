"""Synthetic nozzles of vessels, pumps, turbines and compressors, under loads scaled to a random utilization.

The limits of the vessels and of the two classes are made up. They follow no standard.
"""

import numpy as np
import polars as pl
from numpy.random import Generator

from plantcheck.calc import ID
from plantcheck.calc.engine import Floats, evaluate
from plantcheck.catalog import Catalog
from plantcheck.methods.nozzles.axes import STEADY
from plantcheck.methods.nozzles.columns import API610_LIMITS, COMPONENTS
from plantcheck.methods.nozzles.machines import API617, NEMA
from plantcheck.sample.common import identity, load_level

SHARE = 0.22

_SIZES = np.array([50, 80, 100, 150, 200, 250, 300, 350, 400])
_LOADS = [measure.column for measure in COMPONENTS]
_LIMITS = [f"limit_{name}" for name in _LOADS]
_POSITION = ["x_mm", "y_mm", "z_mm"]
_CLASSES = {"CL150": 1.0, "CL300": 1.4}
_SET = "piping"

# Each nozzle of a design: its suffix, how many sizes it is below the largest, and its position in largest diameters.
_PUMP = (("S", 0, "end", 1.5, 0, 0), ("D", 1, "top", 0, -1, 2))
_TURBINE = (("EXH", 0, None, 0, 0, 0), ("IN", 2, None, -2, 1, 1.5))
_COMPRESSOR = (("S", 0, None, 0, 0, 0), ("D", 1, None, -3, 0, 0), ("SS", 2, None, -1.5, 0, 1))
_VESSEL = tuple((f"N{number}", below, None, None, None, None) for number, below in enumerate((0, 0, 1, 2), 1))
# Vessels come last and take what is left, since a vessel may list any number of its nozzles.
_DESIGNS = (
    ("P", "api610", 0.36, _PUMP),
    ("ST", "nema_sm23", 0.02, _TURBINE),
    ("K", "api617", 0.03, _COMPRESSOR),
    ("V", "limits", 1, _VESSEL),
)

# Shares of the load that a nozzle was sized for: cases as they stand, and cases that the set adds up.
_STANDING = {"SUS": 0.35, "OPE": 1.0, "OPE-STANDBY": -0.6}
_COMBINED = {"W": 0.3, "T": 0.45, "E": 0.25}


def generate(rng: Generator, count: int, first: int) -> dict[str, pl.DataFrame]:
    """A fifth of the equipment takes its loads from `nozzle_loads`, half of that through a set of combinations."""
    nozzles = _lay_out(rng, count, first)
    owner = nozzles[ID].to_numpy()
    is_vessel = pl.col("method") == "limits"
    # The first classes are named in the row; the last stands for a vendor's figures, which are typed.
    rating = rng.integers(0, len(_CLASSES) + 1, count)[owner]
    limits = _vessel_limits(nozzles["size_mm"], np.array([*_CLASSES.values(), 1.2])[rating])
    table = _pump_limits(nozzles)
    reach = np.where((nozzles["method"] == "api610").to_numpy()[:, None], table, limits.to_numpy())
    direction = rng.uniform(-1, 1, reach.shape)
    trial = reach * direction / np.abs(direction).max(axis=1, keepdims=True)
    loads = trial * _scale(rng, nozzles, trial)[:, None]

    source = pl.Series(rng.choice(3, count, p=(0.8, 0.1, 0.1))[owner])
    nozzles = nozzles.drop(ID).hstack(pl.DataFrame(loads, _LOADS, orient="row").select(_rounded(pl.all())))
    cases = [_cases(nozzles.filter(source == 1), _STANDING), _cases(nozzles.filter(source == 2), _COMBINED)]
    typed = is_vessel & pl.Series(rating == len(_CLASSES))
    nozzles = nozzles.with_columns(
        pl.when(source == 0).then(pl.col(_LOADS)),
        pl.when(source == 2).then(pl.lit(_SET)).alias("combination_set"),
        pl.when(is_vessel).then(pl.Series([*_CLASSES, None]).gather(rating)).alias("limit_class"),
        *(pl.when(typed).then(limit).alias(limit.name) for limit in limits),
    )
    return {"nozzles": nozzles, "nozzle_loads": pl.concat(cases)}


def plant_tables() -> dict[str, pl.DataFrame]:
    sizes = pl.Series("size_mm", _SIZES)
    classes = [
        pl.DataFrame({"limit_class": name, "size_mm": sizes}).hstack(_vessel_limits(sizes, np.full(len(sizes), rating)))
        for name, rating in _CLASSES.items()
    ]
    combinations = pl.DataFrame(
        [(_SET, name, case, 1.0, case == "E") for name in ("W+T", "W+T+E") for case in name.split("+")],
        schema=("combination_set", "combination", "load_case", "factor", "reversible"),
        orient="row",
    )
    return {"nozzle_limits": pl.concat(classes), "combinations": combinations}


def worked() -> dict[str, pl.DataFrame]:
    nozzle = {"tag": "P-0001-S", "equipment": "P-0001", "method": "api610", "size_mm": 150, "orientation": "end"}
    loads = dict(zip(_LOADS, (1500, -900, 1100, 1200, -450, 800), strict=True))
    return {"nozzles": pl.DataFrame([nozzle | loads])}


def _lay_out(rng: Generator, count: int, first: int) -> pl.DataFrame:
    """Nozzles without loads. `ID` is the row of their equipment's first nozzle, which also numbers the equipment."""
    parts, start = [], 0
    for prefix, method, share, design in _DESIGNS:
        rows = np.arange(min(int(share * count) // len(design) * len(design) if share < 1 else count, count - start))
        schema = {"suffix": pl.String, "below": pl.Int64, "orientation": pl.String} | dict.fromkeys(
            _POSITION, pl.Float64
        )
        part = pl.DataFrame(design, schema, orient="row").select(pl.all().gather(rows % len(design)))
        owner = pl.Series(ID, start + rows - rows % len(design))
        parts.append(part.with_columns(owner, prefix=pl.lit(prefix), method=pl.lit(method)))
        start += len(rows)
    nozzles = pl.concat(parts)
    owner = nozzles[ID]
    largest = rng.integers(2, len(_SIZES), count)[owner.to_numpy()]
    size = pl.Series("size_mm", _SIZES[largest - nozzles["below"].to_numpy()])
    who = identity(rng, "", count, first).select(pl.all().gather(owner))
    equipment = pl.col("prefix") + pl.col("tag")
    return nozzles.hstack(who).select(
        ID,
        (equipment + "-" + pl.col("suffix")).alias("tag"),
        "area",
        (size.cast(pl.String) + who["line"].str.strip_chars_start("0123456789")).alias("line"),
        "engineer",
        equipment.alias("equipment"),
        "method",
        size,
        "orientation",
        _rounded(pl.col(_POSITION) * pl.Series(_SIZES[largest])),
    )


def _vessel_limits(sizes: pl.Series, rating: Floats) -> pl.DataFrame:
    dn = sizes.to_numpy()
    force, moment = 40 * dn * rating, 0.15 * dn**2 * rating
    limits = (force, force, 0.8 * force, moment, moment, 1.2 * moment)
    return pl.DataFrame(dict(zip(_LIMITS, limits, strict=True))).select(_rounded(pl.all()))


def _pump_limits(nozzles: pl.DataFrame) -> Floats:
    keys = nozzles.select(pl.col("size_mm").cast(pl.Float64), pl.col("orientation").fill_null("top"))
    table = Catalog({}).find(API610_LIMITS, keys.unique())
    return keys.join(table, on=keys.columns, how="left", maintain_order="left").select(_LIMITS).to_numpy()


def _scale(rng: Generator, nozzles: pl.DataFrame, trial: Floats) -> Floats:
    """`trial` takes each vessel's and pump's nozzle to its limit. A machine is scaled as a whole, by a trial run."""
    scale = load_level(rng, nozzles.height)
    rows = nozzles.hstack(pl.DataFrame(trial, [part.name for part in STEADY.values()], orient="row")).with_row_index()
    for standard in (NEMA, API617):
        chosen = rows.filter(method=standard.nozzle.name)
        if chosen.height:
            _, leaders, machine = np.unique(chosen[ID].to_numpy(), return_index=True, return_inverse=True)
            outcomes = [outcome for method in standard for outcome in evaluate(method, chosen).outcomes]
            worst = np.max([outcome.utilization for outcome in outcomes], axis=0)
            places = chosen["index"].to_numpy()
            scale[places] = (scale[places][leaders] / worst)[machine]
    return scale


def _cases(nozzles: pl.DataFrame, shares: dict[str, float]) -> pl.DataFrame:
    rows = (
        nozzles.with_row_index().select(
            "index", "tag", pl.lit(name).alias("load_case"), _rounded(pl.col(_LOADS) * share)
        )
        for name, share in shares.items()
    )
    return pl.concat(rows).sort("index", maintain_order=True).drop("index")


def _rounded(value: pl.Expr) -> pl.Expr:
    return (value / 10).round().cast(pl.Int64) * 10
