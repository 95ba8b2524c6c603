"""`verify`."""

from itertools import groupby

import typer

from plantcheck.cli.common import print_table, say
from plantcheck.version import __version__


def verify() -> None:
    """Check this installation against the published worked examples. A miss makes it exit with 1.

    Example: plantcheck verify > verification.txt
    """
    import platform
    from importlib.metadata import version

    from plantcheck.verification import HEADINGS, compare_all

    libraries = ", ".join(f"{name} {version(name)}" for name in ("polars", "numpy", "duckdb", "pandera"))
    say(f"plantcheck {__version__} on Python {platform.python_version()}, {platform.platform()}; {libraries}")
    comparisons = compare_all()
    for example, group in groupby(comparisons, lambda found: found.example):
        say()
        say(f"Example: {example}")
        print_table(HEADINGS, (found.cells() for found in group))
    agreeing = sum(found.agrees for found in comparisons)
    say()
    say(f"{agreeing} of {len(comparisons)} values agree.")
    if agreeing < len(comparisons):
        raise typer.Exit(1)
