"""Letting two stages work at once. polars, numpy and DuckDB release the interpreter, so a thread is enough."""

from collections.abc import Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def ahead(items: Iterable[T]) -> Generator[T, None, None]:
    """The same items in order. Each is made in another thread while the caller works on the one before."""
    coming = iter(items)
    with ThreadPoolExecutor(1) as pool:
        following = pool.submit(list, islice(coming, 1))
        while made := following.result():
            following = pool.submit(list, islice(coming, 1))
            yield made.pop()
