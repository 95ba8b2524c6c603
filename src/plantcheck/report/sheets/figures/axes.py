"""The scale and the ticks of a diagram's axis."""

import math
from typing import NamedTuple


class Axis(NamedTuple):
    """Values from `low` to `high` lie from `start` to `end` on the canvas."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / ((self.high - self.low) or 1) * (self.end - self.start)

    def ticks(self, most: int) -> list[float]:
        """At most about `most` round values."""
        rough = ((self.high - self.low) or 1) / most
        decade = 10 ** math.floor(math.log10(rough))
        step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
        return [n * step for n in range(math.ceil(self.low / step), math.floor(self.high / step + 1e-9) + 1)]
