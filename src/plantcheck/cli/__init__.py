"""The command line. Each command imports what it needs when it runs, so that `--help` is instant."""

import gc
import io
import os
import sys
from typing import Annotated, Any

import typer

from plantcheck.cli import explain, history, nightly, report, run, sql, start, suggest, verify
from plantcheck.cli.common import complain
from plantcheck.errors import PlantcheckError
from plantcheck.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

_COMMANDS: dict[str, list[Any]] = {
    "Screen a plant": [
        start.init,
        start.sample,
        run.validate,
        run.run,
        nightly.nightly,
    ],
    "Read the results": [
        explain.explain,
        history.changes,
        suggest.suggest,
        sql.sql,
        report.report,
        report.export,
    ],
    "Look after the installation": [
        verify.verify,
        history.prune,
    ],
}
for _panel, _commands in _COMMANDS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"plantcheck {__version__}")
        raise typer.Exit


@app.callback()
def _plantcheck(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Screen a plant's supports, lugs, nozzles, frames, towers and modal analyses.

    This is a screening aid, not a certified calculation.

    Example: plantcheck sample my-plant, then plantcheck run my-plant
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows would otherwise get the legacy code page, which lacks most of what tags may hold.
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Declarations and compiled formulas live to the end, so frequent collections only walk them again.
    gc.set_threshold(100_000, 50, 100)
    try:
        app(prog_name="plantcheck")
    except PlantcheckError as error:
        complain(str(error))
        sys.exit(1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        sys.exit(1)
