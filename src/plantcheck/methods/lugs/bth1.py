"""The pin-plate rules of ASME BTH-1 (2014), as public calculation sheets apply them. Units: N, mm, MPa."""

from plantcheck.calc import (
    ALWAYS,
    Check,
    Method,
    Note,
    Source,
    Step,
    Text,
    cos,
    given,
    least,
    radians,
    sin,
    sqrt,
    where,
)
from plantcheck.methods.lugs import columns as c
from plantcheck.methods.lugs.columns import Fu, Fy, Nd, b, be, d, t

# fmt: off
SOURCE = Source("BTH-1-2014, Design of Below-the-Hook Lifting Devices",
                Text("ASME, by way of public calculation sheets", "ASME（公開されている計算書による）"))
PINNED = Text("ASME BTH-1, pinned connections", "ASME BTH-1 ピン接合")

P, d1 = c.in_plane, c.pin
f = Step("f", Fu / (1.2 * Nd), "MPa", "Allowable stress against fracture", "破断に対する許容応力度", PINNED)
Cr = Step("C_r", 1 - 0.275 * sqrt(1 - d1**2 / d**2), "", "Reduction for the pin's clearance", "ピンのすき間による低減係数", PINNED)
phi = Step("φ", 55 * d1 / d, "°", "Angle that locates the shear planes", "せん断面の位置を表す角度", PINNED)
beff = Step("b_eff", least(4 * t, be, 0.6 * be * (Fu / Fy) * sqrt(d / be)), "mm", "Effective width beside the hole", "有効幅", PINNED)
R = Step("R", b + d / 2, "mm", "Distance from the hole's centre to the end", "孔中心から端部までの距離", PINNED)
z = Step("z", where(c.rounded_end, R - sqrt(R**2 - (d1 / 2 * sin(radians(phi))) ** 2), 0), "mm",
         "Length of shear plane lost to a rounded end", "円弧端によるせん断面の減少長さ", PINNED)
Av = Step("A_v", 2 * t * (b + d1 / 2 * (1 - cos(radians(phi))) - z), "mm²", "Area of the two shear planes", "せん断面の面積", PINNED)

Pt = Step("P_t", 2 * Cr * f * t * beff, "N", "Allowable load in tension", "引張に対する許容荷重", PINNED)
Pb = Step("P_b", Cr * f * t * (1.13 * b + 0.92 * be / (1 + be / d)), "N", "Allowable load against fracture", "一面破断に対する許容荷重", PINNED)
Pv = Step("P_v", 0.7 * f * Av, "N", "Allowable load in shear", "二面せん断に対する許容荷重", PINNED)
Pp = Step("P_p", 1.25 * Fy / Nd * d1 * t, "N", "Allowable load in bearing", "支圧に対する許容荷重", PINNED)

BTH1 = Method(
    "bth1",
    Text("Pin plate by ASME BTH-1", "吊金具（ASME BTH-1）"),
    SOURCE,
    checks=(
        Check("bth1_tension", P, Pt, "N", "Tension through the hole", "ピン孔断面の引張", PINNED),
        Check("bth1_fracture", P, Pb, "N", "Fracture on one plane beyond the hole", "ピン孔先端の一面破断", PINNED),
        Check("bth1_shear", P, Pv, "N", "Shear on two planes beyond the hole", "ピン孔先端の二面せん断", PINNED),
        Check("bth1_bearing", P, Pp, "N", "Bearing at the hole", "ピン孔の支圧", PINNED),
    ),
    when=c.is_bth1,
    notes=(
        Note(ALWAYS, Text("the weld is not checked", "溶接部は照査していない")),
        Note(given(c.out_of_plane) & (abs(c.out_of_plane) > 0),
             Text("the load of {} N across the plate is outside this method", "面外荷重 {} N はこの方法の適用範囲外である"),
             (abs(c.out_of_plane),), review=True),
    ),
    assumptions=(
        Text("The load lies in the plane of the plate, and the pin does not turn under it.", "荷重は板の面内に作用し、載荷中にピンは回転しないものとする。"),
        Text("The base of the lug, its weld, the pin and fatigue are not checked.", "吊金具の基部、溶接部、ピンおよび疲労は照査していない。"),
    ),
)
# fmt: on
