"""The forces in a T frame and in an M frame (a portal with fixed feet). Units: N, mm. Compression is positive."""

from typing import NamedTuple

from plantcheck.calc import Expr, Step, Switch, Text, by_basis, greatest, where
from plantcheck.methods.supports.columns import Fk, Fw, H, L, Pk, Pw, a, n, rho

TABLE_1 = Text("Ikeda, table 1", "池田 表1")
STATICS = Text("statics", "静力学")
PORTAL = Text("fixed portal; Ikeda, table 1 where a = L/2", "柱脚固定の門型ラーメン（a = L/2 のとき池田 表1）")


class Forces(NamedTuple):
    """What the members and the base are checked for. All but the axial force are magnitudes."""

    beam_moment: Expr
    beam_shear: Expr
    axial: Expr
    column_moment: Expr
    column_shear: Expr
    foot_moment: Expr


# fmt: off
quake = Switch("Vertical earthquake", "鉛直地震力", {"down": Text("down", "下向"), "up": Text("up", "上向")}, names_case=True)
P = Step("P", quake.pick(down=Pw + abs(Pk), up=Pw - abs(Pk)), "N", "Vertical load", "鉛直荷重", TABLE_1)
Q = Step("Q", abs(Fw) + abs(Fk), "N", "Horizontal load", "水平荷重", TABLE_1)

# The T frame. Each loaded arm carries P and Q, and a single arm is not balanced.
_post_moment = Step("M", where(n < 2, n * Q * H + abs(P) * a, n * Q * H), "N·mm", "Moment at the foot", "柱脚モーメント", TABLE_1)
T_FRAME = Forces(
    beam_moment=Step("M_b", abs(P) * a, "N·mm", "Moment in the beam", "梁の曲げモーメント", TABLE_1),
    beam_shear=Step("V_b", abs(P), "N", "Shear in the beam", "梁のせん断力", STATICS),
    axial=Step("N", n * P, "N", "Axial force in the column", "柱の軸力", TABLE_1),
    column_moment=_post_moment,
    column_shear=Step("V", n * Q, "N", "Shear in the column", "柱のせん断力", STATICS),
    foot_moment=_post_moment,
)

# The M frame has feet A and D and knees B and C, with P at a from B.
sway = Switch("Direction of Q", "水平荷重の向き", {"right": Text("B to C", "B→C"), "left": Text("C to B", "C→B")})
leg = Switch("Column", "柱", {"AB": Text("A–B", "A–B"), "DC": Text("D–C", "D–C")})

k = Step("k", rho * H / L, "", "Stiffness ratio", "柱梁の剛比", TABLE_1)
c = Step("c", L - a, "mm", "Distance from the load to knee C", "荷重から節点Cまでの距離", PORTAL)
m = Step("m", P * a * c / L, "N·mm", "Moment in a simple beam", "単純梁のモーメント", PORTAL)
s = Step("s", (c - a) / (2 * L * (6 * k + 1)), "", "Term for a load off centre", "偏心載荷の項", PORTAL)
Qs = Step("Q_s", sway.pick(right=Q, left=-Q), "N", "Horizontal load, from B to C", "水平荷重（B→C が正）", PORTAL)
foot = Step("M_foot", (3 * k + 1) * Qs * H / (2 * (6 * k + 1)), "N·mm", "Sway moment at a foot", "水平荷重による柱脚モーメント", TABLE_1)
knee = Step("M_knee", 3 * k * Qs * H / (2 * (6 * k + 1)), "N·mm", "Sway moment at a knee", "水平荷重による柱頭モーメント", TABLE_1)

MB0 = Step("M_B0", -m * (1 / (k + 2) + s), "N·mm", "Moment at B from P", "鉛直荷重による節点Bのモーメント", PORTAL)
MC0 = Step("M_C0", -m * (1 / (k + 2) - s), "N·mm", "Moment at C from P", "鉛直荷重による節点Cのモーメント", PORTAL)
MA = Step("M_A", m * (1 / (2 * (k + 2)) - s) - foot, "N·mm", "Moment at foot A", "柱脚Aのモーメント", PORTAL)
MD = Step("M_D", m * (1 / (2 * (k + 2)) + s) + foot, "N·mm", "Moment at foot D", "柱脚Dのモーメント", PORTAL)
MB = Step("M_B", MB0 + knee, "N·mm", "Moment at knee B", "節点Bのモーメント", PORTAL)
MC = Step("M_C", MC0 - knee, "N·mm", "Moment at knee C", "節点Cのモーメント", PORTAL)

# The source leaves sway out of the beam, and overturning out of the columns' axial forces.
_MB, _MC = by_basis(MB0, MB), by_basis(MC0, MC)
NA = Step("N_A", P * c / L + (_MC - _MB) / L, "N", "Axial force in column A–B", "柱A–Bの軸力", PORTAL)
ND = Step("N_D", P - NA, "N", "Axial force in column D–C", "柱D–Cの軸力", PORTAL)
MP = Step("M_P", m + _MB * c / L + _MC * a / L, "N·mm", "Moment under the load", "載荷点のモーメント", PORTAL)

_foot_moment = Step("M", leg.pick(AB=abs(MA), DC=abs(MD)), "N·mm", "Moment at the foot", "柱脚モーメント", TABLE_1)
M_FRAME = Forces(
    beam_moment=Step("M_b", greatest(abs(_MB), abs(_MC), abs(MP)), "N·mm", "Moment in the beam", "梁の曲げモーメント", PORTAL),
    beam_shear=Step("V_b", greatest(abs(NA), abs(ND)), "N", "Shear in the beam", "梁のせん断力", STATICS),
    axial=Step("N", leg.pick(AB=NA, DC=ND), "N", "Axial force in the column", "柱の軸力", TABLE_1),
    column_moment=Step("M_c", greatest(_foot_moment, leg.pick(AB=abs(MB), DC=abs(MC))), "N·mm", "Moment in the column",
                       "柱の曲げモーメント", TABLE_1),
    column_shear=Step("V", leg.pick(AB=abs(MA - MB), DC=abs(MD - MC)) / H, "N", "Shear in the column", "柱のせん断力", STATICS),
    foot_moment=_foot_moment,
)
