"""Hashes that tell whether a component is the same as last night, in its inputs and in every result.

A hash does not depend on the order of rows or columns, on blank columns, or on the other components in the
partition. polars may hash differently in another release; components are then stored once more, and nothing else.
"""

from collections.abc import Iterable, Sequence
from zlib import crc32

import numpy as np
import polars as pl
from numpy.typing import NDArray

from plantcheck.calc import ID

Hashes = NDArray[np.uint64]

_ODD = np.uint64(0x9E3779B97F4A7C15)


def _seed(*words: str) -> int:
    return crc32("\0".join(words).encode())


def _of_rows(frame: pl.DataFrame) -> Hashes:
    mixed = np.zeros(frame.height, np.uint64)
    for column in frame.iter_columns():
        if column.null_count() < frame.height:
            hashes = column.hash(_seed(column.name)).to_numpy()
            mixed ^= hashes * column.is_not_null().to_numpy() if column.has_nulls() else hashes
    return pl.Series(mixed).hash().to_numpy()


def _of_results(results: pl.DataFrame, checks: Sequence[tuple[str, str, str]]) -> Hashes:
    cases = results["load_case"].unique().drop_nulls()
    codes = cases.to_physical().to_numpy().astype(np.intp) + 1
    of_case = np.zeros(codes.max(initial=0) + 1, np.uint64)
    of_case[codes] = cases.cast(pl.String).hash().to_numpy()
    mixed: Hashes = np.array([_seed(*check) for check in checks], np.uint64)[results["check"].to_numpy()]
    mixed += of_case[(results["load_case"].to_physical() + 1).fill_null(0).to_numpy()]
    for name in ("demand", "capacity"):
        mixed += results[name].to_numpy().view(np.uint64)
        mixed ^= mixed >> np.uint64(32)
        mixed *= _ODD
    mixed ^= mixed >> np.uint64(32)
    return mixed


def fingerprints(
    count: int, frames: Iterable[pl.DataFrame], results: pl.DataFrame, checks: Sequence[tuple[str, str, str]]
) -> Hashes:
    """One hash for each `ID` below `count`, of its rows in `frames` and in `results`."""
    total = np.zeros(count, np.uint64)
    for frame in frames:
        np.add.at(total, frame[ID].to_numpy(), _of_rows(frame.drop(ID)))
    np.add.at(total, results[ID].to_numpy(), _of_results(results, checks))
    return total
