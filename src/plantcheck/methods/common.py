"""The columns that every component has, and the plausible ranges that methods share.

The ranges are wide on purpose: they catch a factor of 1000, and no real design.
"""

from plantcheck.calc import Column, Range

TAG = Column("tag", "", "Tag", "タグ", type="text", required=True, aliases=("tag no", "タグ番号", "番号", "符号"))
AREA = Column("area", "", "Plant area", "エリア", type="text", aliases=("区域", "地区"))
LINE = Column("line", "", "Line", "ライン", type="text", aliases=("line no", "ライン番号", "配管番号"))
ENGINEER = Column("engineer", "", "Responsible engineer", "担当者", type="text", aliases=("担当",))
IDENTITY = (TAG, AREA, LINE, ENGINEER)

MODULUS = Range(50_000, 300_000, plausible=True)
STEEL_STRENGTH = Range(100, 2000, plausible=True)
CONCRETE_STRENGTH = Range(5, 200, plausible=True)
PLATE = Range(1, 500, plausible=True)
SPAN = Range(20, 200_000, plausible=True)
COUNT = Range(1)
