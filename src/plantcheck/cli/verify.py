"""`verify`."""

from itertools import groupby

import typer

from plantcheck.cli.common import say
from plantcheck.cli.tables import Listing
from plantcheck.version import __version__


def verify() -> None:
    """Check this installation against the published worked examples.

    A miss makes it exit with 1.

    Example: plantcheck verify > verification.txt
    """
    import platform
    from importlib.metadata import version

    from plantcheck.verification import HEADINGS, compare_all

    libraries = ", ".join(f"{name} {version(name)}" for name in ("polars", "numpy", "duckdb", "pandera"))
    say(f"plantcheck {__version__} on Python {platform.python_version()}, {platform.platform()}; {libraries}")
    comparisons = compare_all()
    examples = {example: list(group) for example, group in groupby(comparisons, lambda found: found.example)}
    listings = {example: Listing(HEADINGS, (found.cells() for found in group)) for example, group in examples.items()}
    if all(listing.widths for listing in listings.values()):
        for example, listing in listings.items():
            say()
            say(f"Example: {example}")
            listing.print()
    else:
        say()
        for example, group in examples.items():
            say(f"Example {example}: {sum(found.agrees for found in group)} of {len(group)} agree")
            if misses := [found.cells() for found in group if not found.agrees]:
                Listing(HEADINGS, misses).print()
        say("For every value, widen the window or use: plantcheck verify > verification.txt")
    agreeing = sum(found.agrees for found in comparisons)
    say()
    say(f"{agreeing} of {len(comparisons)} values agree.")
    if agreeing < len(comparisons):
        raise typer.Exit(1)
