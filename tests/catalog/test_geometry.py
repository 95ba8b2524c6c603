"""Section properties against the finite elements of sectionproperties."""

import polars as pl
import pytest
from sectionproperties.analysis import Section
from sectionproperties.pre import library

from plantcheck.catalog import Catalog

ARC = 24
SHAPES = {
    "H-200x200x8x12": lambda: library.i_section(200, 200, 12, 8, 13, ARC),
    "H-498x432x45x70": lambda: library.i_section(498, 432, 70, 45, 22, ARC),
    "H-198x99x4.5x7": lambda: library.i_section(198, 99, 7, 4.5, 8, ARC),
    "BH-1600x500x19x28": lambda: library.i_section(1600, 500, 28, 19, 0, 1),
    "L-150x150x12": lambda: library.angle_section(150, 150, 12, 14, 7, ARC),
    "L-30x30x5": lambda: library.angle_section(30, 30, 5, 4, 3, ARC),
    "C-150x75x6.5x10": lambda: library.tapered_flange_channel(150, 75, 10, 6.5, 10, 5, 5, ARC),
    "C-150x75x9x12.5": lambda: library.tapered_flange_channel(150, 75, 12.5, 9, 15, 7.5, 5, ARC),
    "□-100x100x6": lambda: library.rectangular_hollow_section(100, 100, 6, 12, ARC),
    "□-75x125x4.5": lambda: library.rectangular_hollow_section(75, 125, 4.5, 9, ARC),
    "P-114.3x6": lambda: library.circular_hollow_section(114.3, 6, 256),
}


@pytest.mark.parametrize("name", SHAPES)
def test_properties_agree_with_an_independent_solver(name):
    # These are integrals of low-order polynomials, which the coarsest mesh gives exactly.
    solved = Section(SHAPES[name]().create_mesh(mesh_sizes=0, coarse=True))
    solved.calculate_geometric_properties()
    expected = {
        "area_mm2": solved.get_area(),
        "ix_mm4": solved.get_ic()[0],
        "iy_mm4": solved.get_ic()[1],
        "zx_mm3": min(solved.get_z()[:2]),
        "rx_mm": solved.get_rc()[0],
        "ry_mm": solved.get_rc()[1],
        "rmin_mm": min(solved.get_rp()),
    }
    found = Catalog({}).find("sections", pl.DataFrame({"name": [name]}))
    assert found.select(list(expected)).row(0, named=True) == pytest.approx(expected, rel=5e-4)
