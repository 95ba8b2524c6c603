"""Synthetic modal analyses of pipe lines: most as participation factors, a few as shapes and masses."""

import numpy as np
import polars as pl
from numpy.random import Generator
from numpy.typing import NDArray

from plantcheck.sample.common import identity

SHARE = 0.01

_AXES = ("x", "y", "z")
_LISTED, _UNLISTED = 14, 6
_GENERALIZED_MASS = 1000
_NODES, _WAVES = 5, 3

Parts = dict[str, pl.DataFrame]


def generate(rng: Generator, count: int, first: int) -> Parts:
    people = identity(rng, "MA", count, first)
    shaped = pl.Series(rng.random(count) < 0.1)
    factors, shapes = _by_factors(rng, people.filter(~shaped)), _by_shapes(rng, people.filter(shaped))
    both = {name: pl.concat([frame, shapes[name]], how="diagonal") for name, frame in factors.items()}
    return shapes | {name: frame.sort("tag", maintain_order=True) for name, frame in both.items()}


def worked() -> Parts:
    model = {"tag": "MA-0001", "modes_used": 4} | {f"mass_{axis}_kg": 800 for axis in _AXES}
    modes = [
        (7.2, 0.82, 0.0, 0.05),
        (11.8, -0.05, 0.1, 0.8),
        (19.5, 0.02, 0.84, -0.1),
        (28.1, 0.18, -0.05, 0.25),
        (41.6, 0.1, 0.15, -0.12),
    ]
    names = ["tag", "mode", "frequency_hz", *(f"participation_{axis}" for axis in _AXES), "generalized_mass_kg"]
    rows = [(model["tag"], number, *mode, _GENERALIZED_MASS) for number, mode in enumerate(modes, 1)]
    return {"modal_models": pl.DataFrame([model]), "modes": pl.DataFrame(rows, schema=names, orient="row")}


def _numbered(tags: pl.Series, name: str, each: int) -> pl.DataFrame:
    """`each` rows for every tag, numbered from 1."""
    owner, number = np.divmod(np.arange(len(tags) * each), each)
    return pl.DataFrame({"tag": tags.gather(owner), name: number + 1})


def _modes(tags: pl.Series, frequencies: NDArray[np.float64]) -> pl.DataFrame:
    return _numbered(tags, "mode", frequencies.shape[1]).with_columns(frequency_hz=frequencies.ravel().round(3))


def _by_factors(rng: Generator, people: pl.DataFrame) -> Parts:
    count = people.height
    mass = rng.lognormal(np.log(1200), 0.6, count).round(-1)
    frequencies = rng.uniform(4, 9, (count, 1)) + rng.uniform(1.5, 4.5, (count, _LISTED)).cumsum(axis=1)
    # Over all modes, the three directions' factors are orthogonal and each accounts for the whole mass.
    decay = np.exp(-np.arange(_LISTED + _UNLISTED) / 3.3)[:, None]
    shares = np.linalg.qr(rng.normal(size=(count, len(decay), 3)) * decay)[0][:, :_LISTED]
    factors = (shares * np.sqrt(mass / _GENERALIZED_MASS)[:, None, None]).round(5)
    models = people.with_columns(
        *(pl.Series(f"mass_{axis}_kg", mass) for axis in _AXES), modes_used=(frequencies.round(3) < 33).sum(axis=1)
    )
    modes = _modes(people["tag"], frequencies).with_columns(
        *(pl.Series(f"participation_{axis}", factors[..., place].ravel()) for place, axis in enumerate(_AXES)),
        generalized_mass_kg=pl.lit(_GENERALIZED_MASS),
    )
    return {"modal_models": models, "modes": modes}


def _by_shapes(rng: Generator, people: pl.DataFrame) -> Parts:
    """Equal masses along a span between two anchors, whose modes are sine waves in one direction each."""
    count, tags = people.height, people["tag"]
    waves, direction = np.divmod(np.arange(3 * _WAVES), 3)
    frequencies = rng.uniform(6, 14, (count, 3))[:, direction] * (waves + 1) ** 2
    order = frequencies.argsort(axis=1)
    modes = _modes(tags, np.take_along_axis(frequencies, order, axis=1))
    sines = np.sin(np.pi * np.outer(waves + 1, np.arange(1, _NODES + 1)) / (_NODES + 1)).round(4) + 0.0
    node = (pl.col("node") * 10).cast(pl.String)
    shapes = _numbered(modes["tag"], "node", _NODES).select(
        "tag",
        pl.Series("mode", np.repeat(modes["mode"].to_numpy(), _NODES)),
        node,
        *(
            pl.Series(f"d{axis}", np.where(direction[:, None] == place, sines, 0)[order].ravel())
            for place, axis in enumerate(_AXES)
        ),
    )
    mass = np.repeat(rng.integers(8, 60, count) * 5, _NODES)
    masses = _numbered(tags, "node", _NODES).with_columns(node, *(pl.Series(f"mass_{a}_kg", mass) for a in _AXES))
    return {"modal_models": people, "modes": modes, "node_masses": masses, "mode_shapes": shapes}
