"""Restraint loads exported by pipe stress programs, recognised by their layout and fed to nozzles and supports."""

import re

from plantcheck.intake.config import FileRule
from plantcheck.intake.exports.autopipe import RestraintLoads
from plantcheck.intake.exports.caesar_summary import RestraintSummary
from plantcheck.intake.exports.caesar_table import RestraintsTable
from plantcheck.intake.exports.export import Export
from plantcheck.intake.exports.feed import Feeder
from plantcheck.intake.exports.settings import ExportsSection
from plantcheck.intake.grid import Grid
from plantcheck.intake.names import compact

__all__ = ["Export", "ExportsSection", "Feeder", "look_alike", "recognise"]

_FORCE = re.compile("FX|[Ff]x|F(?:orces|ORCES).?X")


def recognise(grid: Grid, stem: str, rule: FileRule) -> Export | None:
    """`stem` is the file's name without its ending, which names the model where the export does not."""
    places = [place for place, row in enumerate(grid.top) if _FORCE.search(" ".join(row.cells))]
    for layout in (RestraintsTable, RestraintLoads, RestraintSummary):
        for place in places:
            if layout.is_heading(grid.top[place].cells) and layout.confirms(grid):
                return layout(grid, place, stem, rule)
    return None


def look_alike(grid: Grid) -> str | None:
    """Why a sheet that resembles an export is not one."""
    if any(compact(cell) == "forcesmoments" for row in grid.top[:3] for cell in row.cells):
        return "AutoPIPE's Forces_Moments are forces within the pipe, with other signs; export Restraint_Loads"
    return None
