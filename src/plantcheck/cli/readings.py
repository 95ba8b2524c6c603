"""Showing how each file was read, for `plantcheck validate`."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from plantcheck.cli.common import one_line
from plantcheck.intake.reading import Reading

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_ENCODINGS = {"utf-8-sig": "UTF-8 with a mark"}


def print_readings(console: Console, readings: Iterable[Reading]) -> None:
    for reading in readings:
        console.print(Text.assemble((one_line(reading.file), "bold"), f": {reading.table}"), soft_wrap=True)
        for line in (_form(reading), _counts(reading)):
            if line:
                console.print(Text(f"  {line}"), soft_wrap=True)
        if not reading.rows:
            console.print()
            continue
        table = Table("Heading", "Field", "Unit", "", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for column in table.columns:
            column.overflow = "fold"
        for heading, field, unit, note in reading.columns:
            cells = (heading, field or "", unit or "", note or ("" if field else "not known; kept as text"))
            style = "red" if note and note.startswith("refused") else "" if field else "dim"
            table.add_row(*(Text(one_line(cell)) for cell in cells), style=style)
        console.print(Padding(table, (0, 0, 1, 2), expand=False))


def _form(reading: Reading) -> str:
    parts = (
        reading.export,
        reading.encoding and _ENCODINGS.get(reading.encoding, reading.encoding.upper()),
        reading.separator and f"separated by {_SEPARATORS[reading.separator]}",
        reading.heading_row and f"headings in row {reading.heading_row}",
    )
    return ", ".join(str(part) for part in parts if part)


def _counts(reading: Reading) -> str:
    reasons = ", ".join(f"{reason}: {count:,}" for reason, count in reading.skips.items())
    return f"Rows read: {reading.rows:,}. Skipped: {reading.skipped:,}" + (f" ({reasons})." if reasons else ".")
