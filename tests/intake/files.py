"""Writing plants in the forms that users save, and reading them back."""

import csv
import io
from types import SimpleNamespace

import polars as pl
import xlsxwriter

from plantcheck.calc import FAULT, FILE, ROW
from plantcheck.calc.tables import REJECTS
from plantcheck.intake.reader import PlantReader
from plantcheck.settings import Settings

HEAD = "tag,shape,height_mm,load_position_mm,normal_vertical_n"
LOADS_HEAD = "tag,load_case,fx_n,fy_n,fz_n,mx_nm,my_nm,mz_nm"


def read(source, settings=None):
    """Each table's rows by its name, with `rejects`, `readings` and `warnings`."""
    reader = PlantReader(source, Settings(settings or {}))
    chunks = list(reader.chunks())
    names = {chunk.table.name for chunk in chunks}
    tables = {name: pl.concat([c.frame for c in chunks if c.table.name == name], how="diagonal") for name in names}
    assert sum(reading.rows for reading in reader.readings) == sum(frame.height for frame in tables.values())
    rejects = pl.concat([REJECTS.to_frame(), *(chunk.rejects for chunk in chunks)])
    return SimpleNamespace(**tables, rejects=rejects, readings=reader.readings, warnings=reader.warnings)


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def read_text(folder, content, name="supports.csv", settings=None):
    return read(write(folder, {name: content}), settings)


def values(frame):
    """The rows without their places, all of which must be sound."""
    assert frame[FAULT].drop_nulls().to_list() == []
    return frame.drop(FILE, ROW, FAULT).to_dicts()


def as_csv(rows, separator=",", ending="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()
