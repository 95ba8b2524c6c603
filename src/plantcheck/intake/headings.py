"""Matching one heading to a declared column, and finding the unit that it names."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import NamedTuple

from plantcheck.calc import Column, Table
from plantcheck.intake.names import compact, fold, words
from plantcheck.intake.units import meanings, unit_for

_BRACKET = re.compile(r"(.*\S)\s*[(\[{<〔【]([^(\[{<〔【]*)[)\]}>〕】]", re.DOTALL)
_BREAK = re.compile(r"[\s_,/:.-]+(?:in\s+)?|(?<=[^\x00-\x7f])(?=[a-z])|(?=[%°\"'])")
_CAMEL_HUMP = re.compile("(?<=[a-z]{3})(?=[A-Z])")
_REQUIRED_MARKS = "*※†:： \n"
_SMALL_WORDS = frozenset({"of", "the", "in", "on", "a"})
_LONGEST = 200


class Match(NamedTuple):
    """`units` are those that the heading names. A `remark` in brackets makes the match yield to a plainer one."""

    column: Column
    units: tuple[str, ...] = ()
    remark: str | None = None


def _keys(name: str) -> list[str]:
    """A name as it stands, then its words in any order, which makes "Base plate / Width" the plate's width."""
    parts = words(name)
    return ["".join(parts).replace("の", ""), " ".join(sorted(set(parts) - _SMALL_WORDS)) + " "] if parts else []


@cache
def _index(table: Table) -> dict[str, list[Column]]:
    """A name belongs to the columns of the first rank that has it."""
    ranks = (
        [(column.stem, column) for column in table.columns],
        [(name, column) for column in table.columns for name in (column.label.ja, *column.aliases)],
        [(column.label.en, column) for column in table.columns],
        [
            (f"{name} {column.symbol}", column)
            for column in table.columns
            if column.symbol != column.name
            for name in (column.stem, *column.label, *column.aliases)
        ],
    )
    index: dict[str, list[Column]] = {}
    for rank in ranks:
        found: dict[str, dict[str, Column]] = {}
        for name, column in rank:
            for key in _keys(name):
                found.setdefault(key, {})[column.name] = column
        index = {key: list(columns.values()) for key, columns in found.items()} | index
    return index


def is_numeric(column: Column) -> bool:
    return column.type in ("number", "integer", "size")


def _named(table: Table, name: str, unit: str | None = None) -> Match | None:
    index = _index(table)
    columns = next((index[key] for key in _keys(name) if key in index), [])
    if unit is not None:
        columns = [column for column in columns if is_numeric(column)]
        columns = [column for column in columns if unit_for(unit, column)] or columns
    elif len(columns) > 1:
        columns = [column for column in columns if not column.unit]
    return Match(columns[0], () if unit is None else (unit,)) if len(columns) == 1 else None


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading into a name and a unit, the longest name first."""
    for found in reversed(list(_BREAK.finditer(text))):
        if meanings(text[found.end() :]):
            yield text[: found.start()], text[found.end() :]


@lru_cache(maxsize=8192)
def match(table: Table, heading: str) -> Match | None:
    if heading in table.by_name:
        column = table.by_name[heading]
        return Match(column, (column.unit,) if column.unit else ())
    text = fold(_CAMEL_HUMP.sub(" ", heading)).strip(_REQUIRED_MARKS)
    if len(text) > _LONGEST:
        return None
    if bracket := _BRACKET.fullmatch(text):
        return _match_bracketed(table, bracket[1].strip(_REQUIRED_MARKS), bracket[2].strip())
    sizes = [column for column in table.columns if column.type == "size"]
    if text in ("dn", "nps") and len(sizes) == 1:
        return Match(sizes[0], (text,))
    with_unit = [found for name, unit in _splits(text) if (found := _named(table, name, unit))]
    suited = (found for found in with_unit if unit_for(found.units[0], found.column))
    return next(suited, None) or _named(table, text) or next(iter(with_unit), None)


def _match_bracketed(table: Table, name: str, inner: str) -> Match | None:
    if not meanings(inner):
        whole = _named(table, f"{name} {inner}") or _named(table, f"{inner} {name}")
        found = None if whole else match(table, name)
        return whole or (found and found._replace(remark=inner or None))
    found = _named(table, name, inner)
    if found is None and (found := match(table, name)):
        if is_numeric(found.column):
            return found._replace(units=(*found.units, inner))
        # `Area (m²)` is not the plant area.
        return found if meanings(inner) == meanings("-") else None
    return found


def unit_in(heading: str) -> str | None:
    """The unit at the end of a heading that names no column."""
    text = fold(heading).strip(_REQUIRED_MARKS)[-_LONGEST:]
    bracket = _BRACKET.fullmatch(text)
    if bracket:
        return bracket[2].strip() if meanings(bracket[2]) else None
    return next((unit for _, unit in reversed(list(_splits(text)))), None)


def without_unit(heading: str) -> str:
    text, unit = fold(heading).strip(_REQUIRED_MARKS), unit_in(heading)
    return text[: text.rindex(unit)].rstrip("([{<〔【 _") if unit else text


def nearest(table: Table, heading: str, among: list[Column]) -> Column | None:
    """The column that an unknown heading may be a misspelling of."""
    names = {key: column for key, columns in _index(table).items() for column in columns if column in among}
    names = {key: column for key, column in names.items() if not key.endswith(" ")}
    typed = compact(without_unit(heading[:_LONGEST]))
    close = get_close_matches(typed, names, n=1, cutoff=0.75)
    close = close or get_close_matches(compact(heading[:_LONGEST]), names, n=1, cutoff=0.8)
    if close:
        return names[close[0]]
    # A known name with an ending that is no known unit, such as `corrosion_mils`.
    found = _named(table, " ".join(words(heading)[:-1]))
    return found.column if found and found.column in among and is_numeric(found.column) else None
