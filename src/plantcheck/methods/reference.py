"""Lookups into the catalogue of sections, steels and bolts, as methods use them."""

from plantcheck.calc import ALWAYS, Column, Expr, Lookup, Text

CATALOGUE = Text("as typed, or from the catalogue", "入力値またはカタログ値")


class Section:
    """The properties of the section named in `column`. x is the strong axis; an angle's is parallel to a leg."""

    def __init__(self, column: Column, subscript: str = "") -> None:
        self.lookup = lookup = Lookup(column.name, "sections", {"name": column}, column)
        of = f",{subscript}" if subscript else ""
        self.shape = lookup.field("shape", f"shape{of}", "", "Shape", "形状")
        self.depth = lookup.field("h_mm", f"h_sec{of}", "mm", "Depth", "せい")
        self.width = lookup.field("b_mm", f"B_sec{of}", "mm", "Flange width", "フランジ幅")
        self.web = lookup.field("tw_mm", f"t_w{of}", "mm", "Web thickness", "ウェブ厚")
        self.flange = lookup.field("tf_mm", f"t_f{of}", "mm", "Flange thickness", "フランジ厚")
        self.thickness = lookup.field("thickness_mm", f"t_max{of}", "mm", "Greatest thickness", "最大板厚")
        self.area = lookup.field("area_mm2", f"A_sec{of}", "mm²", "Area", "断面積")
        self.inertia = lookup.field("ix_mm4", f"I_x{of}", "mm⁴", "Second moment of area", "断面2次モーメント")
        self.modulus = lookup.field("zx_mm3", f"Z_x{of}", "mm³", "Section modulus", "断面係数")
        self.radius_x = lookup.field("rx_mm", f"i_x{of}", "mm", "Radius of gyration, x axis", "断面2次半径（強軸）")
        self.radius_y = lookup.field("ry_mm", f"i_y{of}", "mm", "Radius of gyration, y axis", "断面2次半径（弱軸）")
        self.least_radius = lookup.field("rmin_mm", f"i_min{of}", "mm", "Least radius of gyration", "最小断面2次半径")
        self.shear_area = lookup.field("shear_area_mm2", f"A_w{of}", "mm²", "Shear area", "せん断断面積")


class Steel:
    """The strengths, at `thickness`, of the steel named in `column`.

    The support method and the building code define F differently, so each has a catalogue of its own.
    """

    def __init__(self, source: str, name: str, column: Column, thickness: Expr, when: Expr = ALWAYS) -> None:
        self.lookup = Lookup(name, source, {"name": column, "thickness_mm": thickness}, column, when)
        part = name.removesuffix("_steel")
        self.f = self.lookup.field("f_mpa", f"F_{part},cat", "MPa", "Strength F of the steel", "鋼材のF値")
        self.e = self.lookup.field("e_mpa", f"E_{part},cat", "MPa", "Young's modulus of the steel", "鋼材の縦弾性係数")

    @classmethod
    def for_supports(cls, name: str, column: Column, thickness: Expr, when: Expr = ALWAYS) -> "Steel":
        """F is the lesser of the yield point and 0.7 of the tensile strength."""
        return cls("support_steels", name, column, thickness, when)

    @classmethod
    def for_buildings(cls, name: str, column: Column, thickness: Expr, when: Expr = ALWAYS) -> "Steel":
        """F is the building code's standard strength."""
        return cls("building_steels", name, column, thickness, when)


class Bolt:
    """The dimensions of the bolt named in `column`."""

    def __init__(self, column: Column) -> None:
        self.lookup = lookup = Lookup(column.name, "bolts", {"name": column}, column)
        self.diameter = lookup.field("diameter_mm", "d_cat", "mm", "Nominal diameter", "呼び径")
        self.area = lookup.field("stress_area_mm2", "A_cat", "mm²", "Stress area", "有効断面積")
