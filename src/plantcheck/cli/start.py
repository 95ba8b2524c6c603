"""`init` and `sample`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from plantcheck.cli.common import say
from plantcheck.stages.job import DEFAULT_DB

Folder = Annotated[Path, typer.Argument(metavar="PLANT", help="The folder to make.")]


def init(
    folder: Folder = Path("plant"),
    form: Annotated[
        Literal["both", "csv", "xlsx"], typer.Option("--format", help="Which templates to write.")
    ] = "both",
    lang: Annotated[Literal["en", "ja"], typer.Option("--lang", help="The plant's language.")] = "en",
) -> None:
    """Start a plant: its settings, and templates with one worked component of each kind.

    Example: plantcheck init my-plant --format xlsx --lang ja
    """
    from plantcheck.sample.starter import write_starter

    for path in write_starter(folder, lang, csv=form != "xlsx", workbook=form != "csv"):
        say(str(path))
    say()
    say("Put your components in place of the worked ones, and delete the files and sheets that you do not need.")
    _say_how_to_run(folder)


def sample(
    folder: Folder = Path("sample-plant"),
    size: Annotated[int, typer.Option("--size", "-n", min=1, metavar="N", help="The number of components.")] = 5000,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The same seed gives the same plant.")] = 1,
    table: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this table, such as supports. May be repeated.")
    ] = None,
    bad_share: Annotated[
        float, typer.Option(min=0, max=1, metavar="SHARE", help="The share of rows with a typing slip.")
    ] = 0.002,
    form: Annotated[Literal["csv", "parquet"], typer.Option("--format", help="The files' format.")] = "csv",
) -> None:
    """Write a synthetic plant of any size.

    Example: plantcheck sample my-plant --size 20000 --seed 7
    """
    from plantcheck.sample.plant import write_sample

    write_sample(folder, size, seed, tables=table or (), bad_share=bad_share, form=form)
    say(f"Wrote a synthetic plant of {size:,} components into {folder}")
    _say_how_to_run(folder)


def _say_how_to_run(folder: Path) -> None:
    """A store that is here already is another plant's, against which every component would count as changed."""
    name = folder.resolve().name
    apart = f" --db {_quoted(f'{name}.duckdb')} --out {_quoted(f'{name}-out')}" if DEFAULT_DB.exists() else ""
    say(f"Then: plantcheck run {_quoted(folder)}{apart}")


def _quoted(path: Path | str) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
