"""Writing sheets and forms to files. A tag gives a file its name, but never its folder."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Literal, TypeAlias

from plantcheck.errors import PlantcheckError
from plantcheck.files import replacing
from plantcheck.report.file_names import file_names
from plantcheck.report.sheets.form import why_no_form, write_form
from plantcheck.report.sheets.html import as_page
from plantcheck.report.sheets.sheet import Sheet
from plantcheck.report.sheets.subjects import Wanted
from plantcheck.report.sheets.text import as_text

Format: TypeAlias = Literal["text", "html", "xlsx"]
_SUFFIXES: dict[Format, str] = {"text": ".txt", "html": ".html", "xlsx": ".xlsx"}


def _is_file(target: Path) -> bool:
    return bool(target.suffix) and not target.is_dir()


def format_for(target: Path | None, asked: Format | None) -> Format:
    """A file's ending gives its format, and may not contradict the one asked for."""
    if target is None or not _is_file(target):
        return asked or "text"
    named = next((form for form, suffix in _SUFFIXES.items() if suffix == target.suffix.lower()), None)
    form = asked or named
    if form is None or named not in (None, form):
        endings = ", ".join(f"{suffix} for {name}" for name, suffix in _SUFFIXES.items())
        raise PlantcheckError(f"{target}: the ending does not suit --format; use {endings}")
    return form


def write_sheets(
    sheets: Iterable[Sheet], wanted: Wanted, form: Format, target: Path, warn: Callable[[str], None]
) -> list[Path]:
    """Write the sheets of `wanted` into the file `target`, or each into a file of its own if that is a folder."""
    if _is_file(target):
        if form == "xlsx" and len(wanted) > 1:
            raise PlantcheckError(
                f"{target}: a form holds one component, and {len(wanted):,} are chosen; name a folder, or give --kind"
            )
        _write(list(sheets), form, target)
        return [target]
    names = file_names([f"{kind}-{tag}" for kind, tag in wanted])
    paths = []
    for sheet in sheets:
        if form == "xlsx" and len(wanted) > 1 and (cause := why_no_form(sheet)):
            warn(cause)
            continue
        paths.append(target / (names[f"{sheet.subject.kind.name}-{sheet.tag}"] + _SUFFIXES[form]))
        _write([sheet], form, paths[-1])
    return paths


def _write(sheets: Sequence[Sheet], form: Format, path: Path) -> None:
    with replacing(path) as scratch:
        if form == "xlsx":
            write_form(sheets[0], scratch)
        else:
            content = as_page(sheets) if form == "html" else "\n\n".join(map(as_text, sheets)) + "\n"
            scratch.write_text(content, encoding="utf-8")
