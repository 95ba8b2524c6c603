"""The arguments and the ways of printing that commands share."""

import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from plantcheck.store.session import Store

Plant = Annotated[
    Path, typer.Argument(metavar="PLANT", help="The plant's folder, or its one file.", show_default=False)
]
Db = Annotated[Path, typer.Option("--db", metavar="FILE", envvar="PLANTCHECK_DB", help="The store.")]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder for the outputs.")]
Lang = Annotated[Literal["en", "ja"] | None, typer.Option("--lang", help="The language, if not the plant's own.")]
Strict = Annotated[bool, typer.Option("--strict", help="Count review as fail.")]
NoReport = Annotated[bool, typer.Option("--no-report", help="Write the CSV lists only.")]
Wait = Annotated[
    float, typer.Option(min=0, metavar="SECONDS", help="How long to wait for a store that a viewer holds.")
]
Format = Annotated[Literal["table", "csv", "json", "parquet"], typer.Option("--format", help="How to write the rows.")]
Output = Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to a file.")]

_STYLES = {"pass": "green", "review": "yellow", "fail": "bold red", "invalid": "magenta"}
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]+")


def console(*, stderr: bool = False) -> Console:
    """Users' text is never taken for markup. Into a pipe, lines are not wrapped."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else 10_000
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=width)


def one_line(text: str) -> str:
    return _CONTROL.sub(" ", text)


def say(text: str = "") -> None:
    print(one_line(text))


def warn(text: str) -> None:
    console(stderr=True).print(f"Warning: {one_line(text)}", style="bold yellow", soft_wrap=True)


def complain(text: str) -> None:
    console(stderr=True).print(f"Error: {one_line(text)}", style="bold red", soft_wrap=True)


def reading(db: Path, *, write: bool = False) -> AbstractContextManager["Store"]:
    from plantcheck.stages.access import visit

    return visit(db, warn, write=write)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    from plantcheck.calc.numbers import utilization_text

    def cell(heading: str, value: Any) -> Text:
        if isinstance(value, float):
            return Text(utilization_text(value) if "utilization" in heading else f"{value:.7g}")
        text = "" if value is None else one_line(str(value))
        return Text(text, _STYLES.get(text, "") if "status" in heading else "")

    rows = list(rows)
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for number, heading in enumerate(headings):
        numeric = any(type(row[number]) in (int, float) for row in rows)
        table.add_column(Text(one_line(heading)), justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(cell, headings, row))
    console().print(table)
