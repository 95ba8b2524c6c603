"""What the generators of synthetic components share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.random import Generator
from numpy.typing import NDArray

# Each area, its share of the plant, and the desk that answers for it.
_AREAS = (
    ("Crude", 0.24, "piping-1"),
    ("Reformer", 0.17, "piping-1"),
    ("Hydrotreater", 0.16, "piping-2"),
    ("Utilities", 0.15, "piping-2"),
    ("Tank farm", 0.14, "civil-1"),
    ("Flare", 0.06, "static-1"),
    ("Jetty", 0.08, "civil-1"),
)
_SERVICES = ("P", "HS", "CW", "FG", "N2")
_LINE_SIZES = (50, 80, 100, 150, 200, 250, 300)


def identity(rng: Generator, prefix: str, count: int, first: int) -> pl.DataFrame:
    """`tag`, `area`, `line` and `engineer` for `count` components, numbered from `first`."""
    names, shares, desks = zip(*_AREAS, strict=True)
    area = rng.choice(len(_AREAS), count, p=shares)
    line = rng.integers(0, 35, count)
    lines = [
        f"{_LINE_SIZES[n % 7]}A-{_SERVICES[n % 5]}-{place + 1}{n + 1:03}"
        for place in range(len(_AREAS))
        for n in range(35)
    ]
    numbers = pl.int_range(first, first + count, eager=True).cast(pl.String).str.zfill(4)
    return pl.DataFrame(
        {
            "tag": f"{prefix}-" + numbers,
            "area": pl.Series(names).gather(area),
            "line": pl.Series(lines).gather(area * 35 + line),
            "engineer": pl.Series(desks).gather(area),
        }
    )


def pick(rng: Generator, options: Sequence[Any], count: int) -> pl.Series:
    return pl.Series(options).gather(rng.integers(0, len(options), count))


def load_level(rng: Generator, count: int) -> NDArray[np.float64]:
    """Utilizations to aim at: most well below 1, and about 3% above it."""
    return np.minimum(rng.lognormal(np.log(0.45), 0.42, count), 1.8)
