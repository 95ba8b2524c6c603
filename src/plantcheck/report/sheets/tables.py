"""The tables of a sheet: its inputs, and whatever has a value in each load case, segment, mode or nozzle."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import polars as pl

from plantcheck.calc import FILE, ROW, Column, Input, Setting, Table
from plantcheck.calc.expr import Language, Quantity
from plantcheck.calc.notation import truth_word
from plantcheck.calc.rounding import DIGITS, MISSING, TYPED_DIGITS, figure
from plantcheck.calc.tables import EXTRA
from plantcheck.methods.common import IDENTITY, TAG
from plantcheck.report.sheets.calculation import Calculation
from plantcheck.report.sheets.subjects import Subject
from plantcheck.report.sheets.words import words
from plantcheck.report.sheets.working import Working

# A table longer than this, such as a model's mode shapes, is cut short.
_MOST_ROWS = 150
_ROWS_OF_A_LONG_TABLE = 12
# The columns of values that fit across an A4 page.
_MOST_COLUMNS = 9


class InputRow(NamedTuple):
    label: str
    symbols: Sequence[Quantity]
    value: str
    unit: str
    origin: str


class Heading(NamedTuple):
    """A column is headed by its `symbol` where it has one, and `label` then goes into the table's key."""

    label: str
    symbol: Quantity | None = None
    unit: str = ""
    variant: str = ""


@dataclass(frozen=True)
class Grid:
    """`marked` numbers the rows that govern a check."""

    title: str
    headings: Sequence[Heading]
    rows: Sequence[Sequence[str]]
    marked: frozenset[int] = frozenset()
    omitted: int = 0

    @cached_property
    def numeric(self) -> list[bool]:
        return [heading.symbol is not None or bool(heading.unit) for heading in self.headings]


def show(value: Any, language: Language, digits: int = DIGITS) -> str:
    if isinstance(value, bool):
        return truth_word(value, language)
    if isinstance(value, float | int):
        return figure(value, digits)
    return MISSING if value is None else str(value)


def _named(quantity: Quantity) -> bool:
    return not (isinstance(quantity, Input) and quantity.symbol == quantity.name)


def _heading(quantity: Quantity, language: Language, variant: str = "") -> Heading:
    return Heading(quantity.label.say(language), quantity if _named(quantity) else None, quantity.unit, variant)


def _is_copy(quantity: Input, column: Column, values: Sequence[Any], typed: Sequence[Any]) -> bool:
    """Whether an input is a typed column, perhaps under another name, with nothing done to it."""
    return quantity.name.rpartition(".")[2] == column.name and set(values) == set(typed)


class Tables:
    """`by_row` are the inputs in the working that do not come straight from the component's own row."""

    def __init__(self, subject: Subject, working: Working | None, language: Language) -> None:
        self._subject, self._working, self._calculation = subject, working, subject.calculation
        self._language: Language = language
        self._words, self._own = words(language), subject.own_row
        used = working.inputs if working else set()
        quantities = self._calculation.method.quantities if self._calculation else ()
        self._used = [quantity for quantity in quantities if isinstance(quantity, Input) and quantity in used]
        calculation = self._calculation
        varying = [q for q in self._used if calculation and calculation.is_by_row(q, self._own)]
        self._never_given = [q for q in varying if calculation and set(calculation.typed(q.name)) == {None}]
        self.by_row = [quantity for quantity in varying if quantity not in self._never_given]
        self._copies = dict(self._find_copies())

    def _typed_tables(self) -> Iterator[tuple[Table, pl.DataFrame]]:
        kind = self._subject.kind
        for table in (kind.table, *kind.details):
            frame = self._subject.tables.get(table.name)
            if frame is not None and frame.height:
                yield table, frame

    def _find_copies(self) -> Iterator[tuple[Column, Input]]:
        for table, frame in self._typed_tables():
            for quantity in self.by_row:
                column = table.by_name.get(quantity.name.rpartition(".")[2])
                if column is not None and self._calculation:
                    values, typed = self._calculation.typed(quantity.name), frame[column.name].to_list()
                    if _is_copy(quantity, column, values, typed) and set(typed) != {None}:
                        yield column, quantity

    def _symbols(self, quantity: Input) -> list[Quantity]:
        """The steps that stand for an input, or else its own symbol."""
        aliases: list[Quantity] = list(self._working.aliases.get(quantity, ())) if self._working else []
        direct = self._working is not None and quantity in self._working.read_directly
        own = self._copies.get(quantity, quantity) if isinstance(quantity, Column) else quantity
        replaced = own in self.by_row and isinstance(quantity, Column) and quantity not in self._copies
        return aliases + [own] * (
            _named(own) and (direct or not aliases) and not (replaced and self._own.get(own.name))
        )

    def _row(self, quantity: Input, value: Any, origin: str, digits: int = TYPED_DIGITS) -> InputRow:
        symbols = self._symbols(quantity)
        # A catalogue's field is a "section modulus", and the step that names it says of which member.
        label = (symbols[0] if symbols and not isinstance(quantity, Column) else quantity).label.say(self._language)
        return InputRow(label, symbols, show(value, self._language, digits), quantity.unit, origin)

    def inputs(self) -> list[InputRow]:
        """What was typed, then what was looked up, set or assumed."""
        own, table, calculation = self._own, self._subject.kind.table, self._calculation
        rows = []
        for column in table.columns if own else ():
            if column not in IDENTITY and own[column.name] is not None:
                rows.append(self._row(column, own[column.name], column.name))
            elif column in self._used and column not in self.by_row and column.default is not None:
                rows.append(self._row(column, column.default, self._words["default"]))
        for lookup in table.lookups if own else ():
            origin = f"{self._words['catalogue']}: {show(own[lookup.column.name], self._language)}"
            fields = (field for field in lookup.fields.values() if field in self._used and field not in self.by_row)
            rows += [self._row(field, own.get(field.name), origin, DIGITS) for field in fields]
        for quantity in self._used:
            if calculation and isinstance(quantity, Setting):
                [value, *_] = calculation.series(quantity)
                rows.append(self._row(quantity, value, f"{self._words['setting']}: {quantity.key}"))
            elif (
                quantity in self._never_given
                and quantity.default is not None
                and not (own and quantity in table.columns)
            ):
                rows.append(self._row(quantity, quantity.default, self._words["default"]))
            elif calculation and len(calculation.rows) == 1 and quantity in self._not_copied():
                rows.append(self._row(quantity, calculation.series(quantity)[0], self._words["derived"], DIGITS))
        extras = ((name, value) for name, value in own.items() if name.startswith(EXTRA) and value is not None)
        return rows + [InputRow(n.removeprefix(EXTRA), (), value, "", self._words["own_column"]) for n, value in extras]

    def _not_copied(self) -> list[Input]:
        return [quantity for quantity in self.by_row if quantity not in self._copies.values()]

    def typed_grids(self) -> Iterator[Grid]:
        """The component's rows in the long tables, each with its place in the files."""
        gathers = self._subject.kind.gathers is not None
        for table, frame in self._typed_tables():
            if table is self._subject.kind.table and self._own:
                continue
            filled = [c for c in table.columns if frame[c.name].null_count() < frame.height]
            columns = [c for c in filled if c not in IDENTITY or (c is TAG and gathers)]
            kept = frame.sort(FILE, ROW).head(_MOST_ROWS if frame.height <= _MOST_ROWS else _ROWS_OF_A_LONG_TABLE)
            files = kept[FILE].unique().drop_nulls().to_list()
            places = kept[ROW].cast(pl.String) if len(files) == 1 else kept[FILE] + " " + kept[ROW].cast(pl.String)
            keys = [c for c in columns if c in table.key]
            cells = {c: [show(value, self._language, TYPED_DIGITS) for value in kept[c.name]] for c in columns}
            headed = [(_heading(self._copies.get(c, c), self._language), cells[c]) for c in columns]
            place = (Heading(self._words["row"]), [text or MISSING for text in places])
            title = table.label.say(self._language) + (f" ({files[0]})" if len(files) == 1 else "")
            yield from _grids(title, [place, *headed[: len(keys)]], headed[len(keys) :], frame.height - kept.height)

    def evaluated_grids(self) -> Iterable[Grid]:
        """The combined loads and the like, on which the method runs."""
        calculation = self._calculation
        if calculation is None or len(calculation.rows) == 1:
            return ()
        columns = [(_heading(q, self._language), calculation.series(q)) for q in self._not_copied()]
        return self._of_rows(self._words["evaluated"], calculation, columns)

    def step_grids(self) -> Iterable[Grid]:
        if self._calculation is None or self._working is None:
            return ()
        repeats = Counter(step for step, _ in self._working.by_row)
        columns = []
        for (step, series), choices in self._working.by_row.items():
            options = (switch.options[choices[switch]].say(self._language) for switch in step.switches)
            columns.append((_heading(step, self._language, ", ".join(options) if repeats[step] > 1 else ""), series))
        return self._of_rows(self._words["by_row"], self._calculation, columns)

    def _of_rows(
        self, title: str, calculation: Calculation, columns: Sequence[tuple[Heading, Sequence[Any]]]
    ) -> Iterable[Grid]:
        governing = (
            {case.row for case in self._working.cases if case.findings}
            if self._working and calculation.has_cases
            else set()
        )
        rows = [row for place, row in enumerate(calculation.rows) if place < _MOST_ROWS or row in governing]
        names = (Heading(self._words["case"]), [calculation.row_names[row] for row in rows])
        cells = [
            (heading, [show(series[row - calculation.rows.start], self._language) for row in rows])
            for heading, series in columns
        ]
        marked = frozenset(place for place, row in enumerate(rows) if row in governing)
        return _grids(title, [names], cells, len(calculation.rows) - len(rows), marked) if cells else ()


def _grids(
    title: str,
    keys: Sequence[tuple[Heading, Sequence[str]]],
    columns: Sequence[tuple[Heading, Sequence[str]]],
    omitted: int,
    marked: frozenset[int] = frozenset(),
) -> Iterator[Grid]:
    """A wide table in pieces of about equal width, each with the `keys`. Only the first has the title."""
    pieces = max(-(-len(columns) // _MOST_COLUMNS), 1)
    width = max(-(-len(columns) // pieces), 1)
    for start in range(0, max(len(columns), 1), width):
        headings, cells = zip(*keys, *columns[start : start + width], strict=True)
        yield Grid("" if start else title, headings, list(zip(*cells, strict=True)), marked, omitted)
