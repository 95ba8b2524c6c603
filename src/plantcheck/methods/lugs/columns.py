"""The table `lugs`. Units: N, mm, MPa, kg."""

from plantcheck.calc import NOT_NEGATIVE, POSITIVE, Column, Needs, Range, Rule, Table, Text, any_given, given
from plantcheck.methods.common import COUNT, IDENTITY, PLATE, SPAN, STEEL_STRENGTH, TAG

_DIMENSION = Range(1, 5000, plausible=True)
_ALLOWABLE = Range(10, 2000, plausible=True)

# fmt: off
method = Column("method", "", "Method", "計算方法", default="jsce", aliases=("準拠基準", "適用基準"),
                choices={"jsce": ("土木学会", "JASPP"), "bth1": ("BTH-1", "ASME BTH-1")})
t = Column("thickness_mm", "t", "Thickness of the plate", "板厚", PLATE, required=True, aliases=("plate thickness", "吊金具板厚"))
d = Column("hole_diameter_mm", "d", "Diameter of the hole", "ピン孔径", _DIMENSION, required=True, aliases=("孔径", "穴径", "ピン孔の径"))
pin = Column("pin_diameter_mm", "d_pin", "Diameter of the pin", "ピン径", _DIMENSION, aliases=("ピンの径",),
             help="Required for bth1. Blank for jsce: 0.9 of the hole.")
b = Column("edge_mm", "b", "Metal beyond the hole, along the load", "縁端幅", _DIMENSION, required=True,
           help="From the rim of the hole, not from its centre.")
be = Column("side_edge_mm", "b_e", "Metal on each side of the hole", "側方縁端幅", _DIMENSION,
            help="From the rim of the hole. Required for bth1, and for jsce where angle_deg is above 0.")

B = Column("width_mm", "B", "Width at the base", "底部幅", Range(20, 5000, plausible=True), aliases=("base width", "幅"))
h = Column("hole_height_mm", "h", "Height of the hole's centre above the base", "ピン孔中心高さ", _DIMENSION,
           aliases=("ピン孔中心と底部との距離", "孔中心高さ"))
leg = Column("weld_leg_mm", "a", "Leg of the fillet welds", "溶接脚長", PLATE, aliases=("脚長",))
steel_class = Column("steel_class", "", "Tensile class of the steel", "鋼材区分", aliases=("材質", "材料"),
                     choices={"400": ("SS400", "SM400", "SM400A", "SM400B", "400級", "400材"),
                              "490": ("SM490", "SM490A", "SM490B", "490級", "490材")})
allow_tension = Column("allow_tension_mpa", "σ_a,in", "Allowable tension in the plate", "許容引張応力度", _ALLOWABLE,
                       help="Blank: from steel_class.")
allow_shear = Column("allow_shear_mpa", "τ_a,in", "Allowable shear in the plate", "許容せん断応力度", _ALLOWABLE,
                     help="Blank: from steel_class.")
allow_weld = Column("allow_weld_mpa", "τ_w", "Allowable shear in the welds", "溶接部許容応力度", _ALLOWABLE, default=90)

mass = Column("mass_kg", "m_in", "Mass of the piece", "質量", POSITIVE, aliases=("吊荷質量",), help="Blank: from the pipe's size.")
Dp = Column("pipe_diameter_mm", "D_p", "Outside diameter of the pipe", "鋼管外径", SPAN, aliases=("外径",))
tp = Column("pipe_thickness_mm", "t_p", "Wall thickness of the pipe", "鋼管板厚", PLATE, aliases=("鋼管肉厚", "肉厚"))
L = Column("length_mm", "L", "Length of the piece", "長さ", SPAN, aliases=("鋼管長さ", "杭長"))
s = Column("lug_offset_mm", "s", "Distance from the lifted end to the lugs", "吊金具取付位置", Range(0, 200_000), aliases=("取付位置",))
n = Column("lift_points", "n", "Number of lugs that share the lift", "吊り点数", COUNT, type="integer", default=2, aliases=("吊点数",))
i = Column("imbalance", "i", "Allowance for uneven sharing", "不均等係数", Range(0, 5, plausible=True), default=0.5,
           help="A fraction: 0.5 adds 50%. Required unless lift_points is 2.")
psi = Column("sling_angle_deg", "ψ", "Angle of the slings from the vertical", "吊り角度", Range(0, 60), default=0)
theta = Column("angle_deg", "θ", "Angle between the load and the base", "作用角度", Range(0, 90), default=0,
               aliases=("作用力と底部となす角度",), help="0 is along the base, and 90 pulls straight away from it.")

in_plane = Column("in_plane_load_n", "P_in", "Load in the plane of the plate", "面内荷重", NOT_NEGATIVE, aliases=("設計荷重",),
                  help="On one lug, with every allowance included. Required for bth1; for jsce it replaces the lift.")
out_of_plane = Column("out_of_plane_load_n", "P_out", "Load across the plate", "面外荷重",
                      help="On one lug. A case of its own: it does not act together with in_plane_load_n.")

Fy = Column("yield_mpa", "F_y", "Yield strength", "降伏点", STEEL_STRENGTH, aliases=("yield strength", "降伏強さ"))
Fu = Column("tensile_mpa", "F_u", "Tensile strength", "引張強さ", STEEL_STRENGTH, aliases=("tensile strength", "引張強度"))
Nd = Column("design_factor", "N_d", "Design factor", "設計係数", Range(1))
rounded_end = Column("rounded_end", "", "Whether the end is an arc about the hole", "端部円弧", type="flag")

is_bth1 = method.is_("bth1")
is_jsce = method.is_("jsce")
loads_given = any_given(in_plane, out_of_plane)
_by_lift = is_jsce & ~loads_given

LUGS = Table(
    "lugs",
    Text("Lifting lugs", "吊金具"),
    aliases=("lifting lugs", "吊り金具", "吊りピース"),
    key=(TAG,),
    columns=(
        *IDENTITY, method, t, d, pin, b, be, B, h, leg, steel_class, allow_tension, allow_shear, allow_weld,
        mass, Dp, tp, L, s, n, i, psi, theta, in_plane, out_of_plane, Fy, Fu, Nd, rounded_end,
    ),
    needs=(
        Needs((B, h, leg, steel_class), is_jsce, "the method jsce needs it"),
        Needs((be,), is_jsce & (theta > 0), "the load pulls away from the base (angle_deg), so the sides of the hole carry it"),
        Needs((mass,), _by_lift & ~any_given(Dp, tp), "neither a pipe's size nor in_plane_load_n is given in its place"),
        Needs((Dp, tp), _by_lift & ~given(mass) & any_given(Dp, tp), "the mass is to come from the pipe's size"),
        Needs((L, s), _by_lift & any_given(mass, Dp, tp), "the load while the piece is tilted up follows from it"),
        Needs((i,), _by_lift & ~n.equals(2), "the default of 0.5 holds for two lift_points only"),
        Needs((in_plane,), is_jsce & given(out_of_plane), "out_of_plane_load_n is given; type 0 where there is none"),
        Needs((in_plane, pin, be, Fy, Fu, Nd, rounded_end), is_bth1, "the method bth1 needs it"),
    ),
    rules=(
        Rule(pin < d, pin, "the pin must be smaller than its hole (hole_diameter_mm)", given(pin)),
        Rule(h > d / 2, h, "the hole reaches the base; measure to its centre, which lies above half of hole_diameter_mm", is_jsce),
        Rule(d < B, d, "the hole is as wide as the lug (width_mm)", is_jsce),
        Rule(~any_given(mass, Dp, tp), in_plane, "both a lift (a mass or a pipe's size) and loads are given; keep one of the two",
             is_jsce & loads_given),
        Rule(s < L, s, "the lugs lie at or beyond the far end (length_mm)", _by_lift),
        Rule(tp < Dp / 2, tp, "the wall reaches the pipe's centre (half of pipe_diameter_mm)", _by_lift & given(Dp, tp)),
        Rule(Fy <= Fu, Fy, "the yield strength is above the tensile strength (tensile_mpa)", is_bth1),
    ),
)
# fmt: on
