"""The checks of a support's beam and column. Units: N, mm, MPa."""

from plantcheck.calc import PI, Check, Step, Text, given, least, sqrt, where
from plantcheck.methods.supports.columns import FB, ZB, ZC, A, AsB, AsC, E, F, H, i
from plantcheck.methods.supports.frames import Forces

ALLOWABLES = Text("Ikeda, section 2", "池田 2章")
TABLE_2 = Text("Ikeda, table 2", "池田 表2")
TABLE_3 = Text("Ikeda, table 3", "池田 表3")
EQUIVALENT = Text("the usual form of Ikeda, section 2", "池田 2章の式の一般形")

# fmt: off
slenderness = Step("λ", 2 * H / i, "", "Slenderness", "細長比", TABLE_3)
limit = Step("Λ", sqrt(PI**2 * E / (0.6 * F)), "", "Limiting slenderness", "限界細長比", TABLE_3)
q = Step("q", (slenderness / limit) ** 2, "", "Squared relative slenderness", "細長比の比の2乗", TABLE_3)
buckling = Step("F′", where(q <= 1, 1.5 * F * (1 - 0.4 * q) / (1.5 + 2 * q / 3), 1.5 * 0.277 * F / q), "MPa",
                "Buckling stress", "座屈検討用圧縮応力", TABLE_3)


def member_checks(forces: Forces) -> tuple[Check, ...]:
    N = forces.axial
    sigma_B = Step("σ_B", forces.beam_moment / ZB, "MPa", "Bending stress in the beam", "梁の曲げ応力", TABLE_2)
    tau_B = Step("τ_B", forces.beam_shear / AsB, "MPa", "Shear stress in the beam", "梁のせん断応力", ALLOWABLES)
    fa = Step("f_a", where(N >= 0, least(F, buckling), F), "MPa", "Allowable axial stress", "許容軸応力", TABLE_3)
    sigma_a = Step("σ_a", abs(N) / A, "MPa", "Axial stress in the column", "柱の軸応力", TABLE_3)
    sigma_b = Step("σ_b", forces.column_moment / ZC, "MPa", "Bending stress in the column", "柱の曲げ応力", TABLE_3)
    tau = Step("τ", forces.column_shear / AsC, "MPa", "Shear stress in the column", "柱のせん断応力", ALLOWABLES)
    return (
        Check("beam_bending", sigma_B, FB, "MPa", "Beam, bending", "梁 曲げ強度", TABLE_2),
        Check("beam_shear", tau_B, FB / sqrt(3), "MPa", "Beam, shear", "梁 せん断強度", ALLOWABLES, given(AsB)),
        Check("column_axial", sigma_a, fa, "MPa", "Column, axial force", "柱 圧縮・引張強度", TABLE_3),
        Check("column_bending", sigma_b, F, "MPa", "Column, bending", "柱 曲げ強度", TABLE_3),
        Check("column_shear", tau, F / sqrt(3), "MPa", "Column, shear", "柱 せん断強度", ALLOWABLES, given(AsC)),
        Check("column_combined", sigma_a / fa + sigma_b / F, 1, "", "Column, axial force with bending", "柱 合成応力", TABLE_3),
        Check("column_equivalent", sqrt((sigma_a + sigma_b) ** 2 + 3 * tau**2), F, "MPa", "Column, equivalent stress",
              "柱 相当応力", EQUIVALENT, given(AsC)),
    )
