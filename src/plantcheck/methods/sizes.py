"""The standard sizes that proposals are made of, and the strength that steel loses with thickness. Units: mm."""

from plantcheck.calc import Column, Expr, first_given, given, where

PLATES = (6, 9, 12, 16, 19, 22, 25, 28, 32, 36, 40, 45, 50, 55, 60, 65, 70, 75, 80, 90, 100)


def steps(step: int, last: int) -> tuple[float, ...]:
    return tuple(range(step, last + 1, step))


def _crosses(limit: float, old: Expr, new: Expr) -> Expr:
    """A part of unknown thickness is taken as thin."""
    return (first_given(old, 0) <= limit) & (new > limit)


def building_strength_kept(typed: Column, old: Expr, new: Expr) -> Expr:
    """The share of a typed F that is safe at a new thickness. The catalogue's steels lose up to 10% beyond 40 mm."""
    return where(given(typed) & _crosses(40, old, new), 0.9, 1)


def yield_strength_kept(typed: Column, old: Expr, new: Expr) -> Expr:
    """A yield point also falls beyond 16 mm, as that of SS400 does from 245 to 235."""
    return where(given(typed) & (typed > 235) & _crosses(16, old, new), 235 / 245, 1) * building_strength_kept(
        typed, old, new
    )
