"""Metric bolts by size."""

import re
from functools import cache

import polars as pl

from plantcheck.catalog.entries import Entry, Unusable, compact, offer, shipped

FIELDS = pl.Schema({"diameter_mm": pl.Float64(), "stress_area_mm2": pl.Float64()})


@cache
def standard() -> dict[str, Entry]:
    rows = shipped("bolts").iter_rows()
    return {size: {"diameter_mm": float(size[1:]), "stress_area_mm2": float(area)} for size, area in rows}


def find(name: str) -> Entry:
    size, bolts = compact(name), standard()
    if size in bolts:
        return bolts[size]
    digits = re.search("[0-9]{1,3}", size)
    wanted = int(digits[0]) if digits else 0
    nearest = sorted(bolts, key=lambda known: abs(bolts[known]["diameter_mm"] - wanted))[:3]
    raise Unusable(f"unknown bolt size{offer(nearest)}; correct it, or type the bolt's diameter and area in its place")
