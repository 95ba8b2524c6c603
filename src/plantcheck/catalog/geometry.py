"""The properties of a cross-section from its dimensions, fillets included. Units: mm."""

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from plantcheck.catalog.entries import Unusable

CHANNEL_SLOPE = math.radians(5)
# An arc becomes this many chords, which leaves every property within 0.01%.
_CHORDS = 64

Corner: TypeAlias = tuple[float, float, float]
"""x, y, and the radius to which the corner is rounded."""


class Dimensions(NamedTuple):
    """`r1` is the root radius, or a tube's outer corner radius; `r2` is the toe radius."""

    shape: str
    h: float
    b: float
    tw: float
    tf: float
    r1: float = 0
    r2: float = 0


class Properties(NamedTuple):
    """About the centroid, x being across the depth. `zx` is the lesser of the two faces' elastic moduli."""

    area: float
    ix: float
    iy: float
    least_inertia: float
    zx: float
    shear_area: float


def properties(dimensions: Dimensions) -> Properties:
    shape, h, b, tw, tf, r1, _ = dimensions
    walls_across, walls_down = (2 if shape in ("tube", "pipe") else 1), (1 if shape == "angle" else 2)
    if walls_across * tw >= b or walls_down * tf >= h:
        raise Unusable("its walls are too thick for its size; the order is depth, width, web, flange")
    if shape == "pipe":
        bore = h - 2 * tw
        area, inertia = math.pi * (h**2 - bore**2) / 4, math.pi * (h**4 - bore**4) / 64
        return Properties(area, inertia, inertia, inertia, 2 * inertia / h, area / 2)

    sums = _integrals(_outline(dimensions))
    if shape == "tube":
        sums -= _integrals(_rectangle(tw, tf, b - tw, h - tf, max(r1 - max(tw, tf), 0)))
    area, x, y, xx, yy, xy = map(float, sums)
    ix, iy, ixy = yy - y * y / area, xx - x * x / area, xy - x * y / area
    least = (ix + iy) / 2 - math.hypot((ix - iy) / 2, ixy)
    shear_area = h * tw if shape == "angle" else walls_across * (h - 2 * tf) * tw
    return Properties(area, ix, iy, least, ix / max(y / area, h - y / area), shear_area)


def _outline(dimensions: Dimensions) -> list[Corner]:
    """Anticlockwise, with the lowest face on y = 0."""
    shape, h, b, tw, tf, r1, r2 = dimensions
    if shape == "tube":
        return _rectangle(0, 0, b, h, r1)
    if shape == "angle":
        return [(0, 0, 0), (b, 0, 0), (b, tf, r2), (tw, tf, r1), (tw, h, r2), (0, h, 0)]
    if shape == "channel":
        taper = (b - tw) / 2 * math.tan(CHANNEL_SLOPE)
        if taper >= tf or 2 * (tf + taper) >= h:
            raise Unusable("flanges of these dimensions cannot slope at 5°")
        lower = [(0, 0, 0), (b, 0, 0), (b, tf - taper, r2), (tw, tf + taper, r1)]
        return [*lower, *((x, h - y, r) for x, y, r in reversed(lower))]
    lower = [(b / 2, 0, 0), (b / 2, tf, 0), (tw / 2, tf, r1)]
    right = [*lower, *((x, h - y, r) for x, y, r in reversed(lower))]
    return [*right, *((-x, y, r) for x, y, r in reversed(right))]


def _rectangle(left: float, bottom: float, right: float, top: float, radius: float) -> list[Corner]:
    return [(left, bottom, radius), (right, bottom, radius), (right, top, radius), (left, top, radius)]


def _rounded(corners: Sequence[Corner]) -> NDArray[np.complex128]:
    """The outline's points as x + iy, each corner being replaced by its tangent arc."""
    points = np.array([complex(x, y) for x, y, _ in corners])
    radii = np.array([radius for _, _, radius in corners])
    sides = points - np.roll(points, 1)
    arriving = sides / np.abs(sides)
    turn = np.angle(np.roll(arriving, -1) / arriving)
    setback = radii * np.tan(np.abs(turn) / 2)
    if (setback + np.roll(setback, 1) > np.abs(sides) + 1e-9).any():
        raise Unusable("its corner radii do not fit between its faces")
    start = points - setback * arriving
    inward = 1j * np.sign(turn) * radii * arriving
    swept = np.exp(1j * np.outer(turn, np.linspace(0, 1, _CHORDS + 1)))
    return np.ravel(start[:, None] + inward[:, None] * (1 - swept))


def _integrals(corners: Sequence[Corner]) -> NDArray[np.float64]:
    """The integrals of 1, x, y, x², y² and xy over a polygon, by Green's theorem."""
    points = _rounded(corners)
    x, y = points.real, points.imag
    u, v = np.roll(x, -1), np.roll(y, -1)
    terms = [
        np.full_like(x, 1 / 2),
        (x + u) / 6,
        (y + v) / 6,
        (x * x + x * u + u * u) / 12,
        (y * y + y * v + v * v) / 12,
        (2 * x * y + x * v + u * y + 2 * u * v) / 24,
    ]
    return np.asarray((np.array(terms) * (x * v - u * y)).sum(axis=1))
