"""A welded lug without ribs, as JASPP applies the JSCE erection guideline of 2012. Units: N, mm, MPa, kg."""

from plantcheck.calc import (
    PI,
    SUPPLEMENTARY,
    Check,
    Const,
    Method,
    Note,
    Source,
    Step,
    Switch,
    Text,
    any_given,
    by_basis,
    cos,
    first_given,
    given,
    radians,
    sin,
    sqrt,
    where,
)
from plantcheck.methods.lugs import columns as c
from plantcheck.methods.lugs.columns import B, Dp, L, b, be, d, h, i, n, psi, s, t, tp

# fmt: off
SOURCE = Source("標準吊金具の計算事例", Text("Japanese Technical Association for Steel Pipe Piles and Sheet Piles (JASPP), 2015",
                                    "鋼管杭・鋼矢板技術協会（2015年）"))
CONDITIONS = Text("JASPP, section 1", "計算事例 1章")
LOADS = Text("JASPP, sections 2(1) and 3(1)", "計算事例 2章(1)、3章(1)")
PLATE = Text("JASPP, sections 2(2) and 3(2)", "計算事例 2章(2)、3章(2)")
WELDS = Text("JASPP, sections 2(3) and 3(3)", "計算事例 2章(3)、3章(3)")
THICKNESS = Text("JASPP, section 3(2) 4)", "計算事例 3章(2) 4)")
APPENDIX = Text("JASPP, appendix", "計算事例 参考資料")
STATICS = Text("statics", "力の釣合い")

LIFT = Switch("Stage of the lift", "吊り方法", names_case=True,
              options={"tilt": Text("tilt: one end on the ground", "建起こし（面外）"), "hang": Text("hang: clear of the ground", "鉛直吊り（面内）")})
hanging = LIFT.is_("hang")
loaded = hanging | ~c.loads_given | given(c.out_of_plane)

g = Const(9.80665, "g")
is_490 = c.steel_class.is_("490")
sigma_a = Step("σ_a", first_given(c.allow_tension, where(is_490, 230, 175)), "MPa", "Allowable tension", "許容引張応力度", CONDITIONS)
tau_a = Step("τ_a", first_given(c.allow_shear, where(is_490, 130, 100)), "MPa", "Allowable shear", "許容せん断応力度", CONDITIONS)
tau_w = c.allow_weld
K = Step("K", where(is_490, 28.0, 20.6), "MPa", "Bearing coefficient", "荷重係数", THICKNESS)
d1 = Step("d_1", first_given(c.pin, 0.9 * d), "mm", "Diameter of the pin", "ピンの径", CONDITIONS)

pipe_mass = Step("m_p", 7850 * PI * (Dp - tp) * tp * L / 1e9, "kg", "Mass of the steel pipe", "鋼管の質量", CONDITIONS)
m = Step("m", first_given(c.mass, pipe_mass), "kg", "Mass lifted", "吊荷の質量", CONDITIONS)
W = Step("W", m * g * (1 + i) / cos(radians(psi)), "N", "Weight, with its allowances", "不均等荷重を含む重量", LOADS)
P = Step("P", LIFT.pick(tilt=first_given(abs(c.out_of_plane), W * L / (2 * n * (L - s))), hang=first_given(c.in_plane, W / n)),
         "N", "Design load on one lug", "設計荷重", LOADS)
S = Step("S", LIFT.pick(tilt=P, hang=P * cos(radians(c.theta))), "N", "Shear force at the base", "せん断力", PLATE)
N = Step("N", LIFT.pick(tilt=0, hang=P * sin(radians(c.theta))), "N", "Tension at the base", "引張力", STATICS)
M = Step("M", S * h, "N·mm", "Moment at the base", "曲げモーメント", PLATE)

A = Step("A", B * t, "mm²", "Area of the plate", "吊金具の断面積", PLATE)
Z = Step("Z", LIFT.pick(tilt=B * t**2 / 6, hang=t * B**2 / 6), "mm³", "Section modulus of the plate", "吊金具の断面係数", PLATE)
sigma = Step("σ", N / A + M / Z, "MPa", "Normal stress in the plate", "曲げ応力度", PLATE)
tau = Step("τ", S / A, "MPa", "Shear stress in the plate", "せん断応力度", PLATE)

w = Step("w", c.leg / sqrt(2), "mm", "Throat of the welds", "のど厚", WELDS)
Aw = Step("A_w", 2 * w * B, "mm²", "Area of the welds", "溶接部の断面積", WELDS)
Zw = Step("Z_w", LIFT.pick(tilt=2 * (B * w**3 / 12 + B * w * (t / 2 + w / 2) ** 2) / (t / 2 + w), hang=2 * w * B**2 / 6), "mm³",
          "Section modulus of the welds", "溶接部の断面係数", WELDS)
tau_b = Step("τ_b", N / Aw + M / Zw, "MPa", "Stress in the welds from bending and tension", "曲げによるせん断応力度", WELDS)
tau_s = Step("τ_s", S / Aw, "MPa", "Shear stress in the welds", "溶接部のせん断応力度", WELDS)

# The source's form goes to zero as the pin fills its hole; the projected area of the pin must bear the load all the same.
t1 = Step("t_1", by_basis(2 * P * (d - d1) / (K * d * d1), P / (d1 * sigma_a)), "mm", "Thickness needed for bearing",
          "支圧に対する必要板厚", THICKNESS)
t2 = Step("t_2", P / (2 * b * tau_a), "mm", "Thickness needed against tear-out", "はしぬけに対する必要板厚", THICKNESS)
t3 = Step("t_3", P / (B * sigma_a) * (sin(radians(c.theta)) + 6 * cos(radians(c.theta)) * h / B), "mm",
          "Thickness needed at the base", "定着部の必要板厚", THICKNESS)
sigma_t = Step("σ_t", P / ((h - d / 2) * t), "MPa", "Tension between the hole and the base", "ピン孔と底部の間の引張応力度", APPENDIX)
tau_h = Step("τ_h", P / (w * B), "MPa", "Shear stress in half of the welds", "溶接部の半分のせん断応力度", APPENDIX)
sigma_s = Step("σ_s", P / (2 * be * t), "MPa", "Tension beside the hole", "ピン孔側方の引張応力度", STATICS)

CHECKS = (
    Check("plate_bending", sigma, sigma_a, "MPa", "Plate, bending", "部材 曲げ応力度", PLATE, loaded),
    Check("plate_shear", tau, tau_a, "MPa", "Plate, shear", "部材 せん断応力度", PLATE, loaded),
    Check("plate_combined", (sigma / sigma_a) ** 2 + (tau / tau_a) ** 2, 1.2, "", "Plate, combined", "部材 合成応力度", PLATE, loaded),
    Check("weld_bending", tau_b, tau_w, "MPa", "Welds, bending", "溶接部 曲げによるせん断応力度", WELDS, loaded),
    Check("weld_shear", tau_s, tau_w, "MPa", "Welds, shear", "溶接部 せん断応力度", WELDS, loaded),
    Check("weld_combined", (tau_b / tau_w) ** 2 + (tau_s / tau_w) ** 2, 1, "", "Welds, combined", "溶接部 合成応力度", WELDS, loaded),
    Check("pin_bearing", t1, t, "mm", "Bearing at the hole", "ピン孔まわりの支圧", THICKNESS, hanging),
    Check("pin_tearout", t2, t, "mm", "Tear-out of the pin", "ピンのはしぬけ", THICKNESS, hanging),
    Check("root_section", t3, t, "mm", "Section at the base", "定着部の断面応力", THICKNESS, hanging),
    Check("net_section", sigma_t, sigma_a, "MPa", "Section under the hole", "ピン孔下の断面の引張応力度", APPENDIX, hanging),
    Check("weld_half_shear", tau_h, tau_w, "MPa", "Welds, shear on half their length", "溶接部（B/2 の範囲）せん断応力度", APPENDIX, hanging),
    Check("side_section", sigma_s, sigma_a, "MPa", "Section beside the hole", "ピン孔側方の断面の引張応力度", STATICS,
          SUPPLEMENTARY & hanging & (c.theta > 0)),
)
NOTES = (
    Note(c.loads_given & ~given(c.out_of_plane), Text("no out_of_plane_load_n is given, so the case tilt is not checked",
                                                      "面外荷重の入力がないため建起こし時は照査していない")),
    Note(c.loads_given & any_given(i, psi), Text("the loads are taken as given, so imbalance and sling_angle_deg add nothing",
                                                 "荷重は入力値のままとし、不均等係数と吊り角度による割増しはしていない")),
    # 2% allows for a mass that was rounded, or taken from a maker's table.
    Note(given(c.mass, pipe_mass) & (c.mass < 0.98 * pipe_mass),
         Text("mass_kg is used, but a steel pipe of the size given has {} kg", "入力した質量を用いたが、鋼管寸法による質量は {} kg である"),
         (pipe_mass,), review=True),
    Note(~c.loads_given & (s > L / 2), Text("the lugs lie beyond the middle, so the far end leaves the ground and tilt is overstated",
                                            "吊金具が中央より先にあり、他端は接地しないため建起こし時の荷重は安全側である")),
)
ASSUMPTIONS = (
    Text("The lug has no ribs, and two fillet welds without end returns.", "補強リブ無しとし、両面すみ肉溶接の回し溶接部は有効長に含めない。"),
    Text("The piece's mass is spread evenly along it.", "吊荷の質量は長さ方向に一様とする。"),
    Text("The cases tilt and hang do not act together.", "面外荷重（建起こし）と面内荷重（鉛直吊り）は同時に作用しないものとする。"),
    Text("The pin, the shackle and the wall under the lug are not checked.", "ピン、シャックルおよび取付部の母材は照査していない。"),
)
# fmt: on

JSCE = Method(
    "jsce",
    Text("Lug by the JSCE erection guideline", "吊金具（鋼構造架設設計施工指針）"),
    SOURCE,
    CHECKS,
    c.is_jsce,
    notes=NOTES,
    assumptions=ASSUMPTIONS,
)
