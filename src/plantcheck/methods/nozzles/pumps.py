"""Horizontal pumps by API 610: each nozzle against the table, and the pump by Annex F. Units: N, N·m, mm.

X lies along the shaft, and Z points up.
"""

from functools import reduce

from plantcheck.calc import (
    CASE,
    Check,
    Expr,
    Input,
    Method,
    Note,
    Rule,
    Source,
    Step,
    Text,
    by_basis,
    greatest,
    largest,
    total,
    where,
)
from plantcheck.methods.loads import LOAD_CASE
from plantcheck.methods.nozzles import axes
from plantcheck.methods.nozzles import columns as c
from plantcheck.methods.nozzles.columns import FORCE, MOMENT, OF_PUMP
from plantcheck.methods.nozzles.statics import ON_MACHINE, ON_NOZZLE

# fmt: off
SOURCE = Source("API 610, Centrifugal Pumps for Petroleum, Petrochemical and Natural Gas Industries",
                Text("API, by way of handbooks and public calculation sheets", "API（ハンドブックおよび公開されている計算書による）"))
TABLE = Text("API 610, table 5", "API 610 表5")
ANNEX = Text("API 610, Annex F", "API 610 附属書F")
AXES = Text("The pump is horizontal, with X along its shaft and Z up.", "横軸ポンプとし、X は軸方向、Z は鉛直上向きとする。")

ALLOWED = {m: Step(m.symbol(",a"), c.k * OF_PUMP[m], m.unit, f"{m.label.en}, allowable", f"許容{m.label.ja}", TABLE) for m in c.MEASURES}
over_table = reduce(Expr.__or__, (ON_NOZZLE[m] > ALLOWED[m] for m in c.MEASURES))

ELIGIBLE = Input("annex_f.eligible", "pair", "", "Whether the pump has exactly two nozzles, both with positions",
                 "ノズルが2個で、どちらも座標があるか", False)
_needed = ELIGIBLE & (largest(where(over_table, 1, 0), CASE) > 0)
_complete = Rule(total(1, CASE).equals(2), LOAD_CASE, "Annex F needs this load case on both nozzles of the pump, and the other lacks it",
                 _needed)

MY = c.MOMENTS[1]
r = Step("r", greatest(*(ON_NOZZLE[m] / OF_PUMP[m] for m in c.COMPONENTS)), "", "Largest component over its table value",
         "表の値に対する各成分の比の最大", ANNEX)
u = Step("u", ON_NOZZLE[FORCE] / (1.5 * OF_PUMP[FORCE]) + ON_NOZZLE[MOMENT] / (1.5 * OF_PUMP[MOMENT]), "",
         "Resultants of one nozzle over their table values", "表の値に対する合力と合成モーメントの比の和", ANNEX)
FCa = Step("F_RC,a", 1.5 * total(OF_PUMP[FORCE], CASE), "N", "Allowable force on the pump", "ポンプ全体の許容合力", ANNEX)
MYCa = Step("M_yC,a", 2 * total(OF_PUMP[MY], CASE), "N·m", "Allowable moment about Y on the pump", "ポンプ全体の許容Y軸回りモーメント", ANNEX)
MCa = Step("M_RC,a", 1.5 * total(OF_PUMP[MOMENT], CASE), "N·m", "Allowable moment on the pump", "ポンプ全体の許容合成モーメント", ANNEX)

ANNEX_F = Method(
    "api610_annex_f",
    Text("Pump by API 610 Annex F", "ポンプ全体（API 610 附属書F）"),
    SOURCE,
    checks=(
        Check("annex_f_component", r, 2, "", "Each component", "各荷重成分", ANNEX, _needed),
        Check("annex_f_nozzle", u, 2, "", "Resultants on each nozzle", "各ノズルの合力と合成モーメント", ANNEX, _needed),
        Check("annex_f_force", ON_MACHINE[FORCE], FCa, "N", "Force at the pump's centre", "ポンプ中心の合力", ANNEX, _needed),
        Check("annex_f_my", ON_MACHINE[MY], MYCa, "N·m", "Moment about Y at the pump's centre", "ポンプ中心のY軸回りモーメント", ANNEX, _needed),
        Check("annex_f_moment", ON_MACHINE[MOMENT], MCa, "N·m", "Moment at the pump's centre", "ポンプ中心の合成モーメント", ANNEX, _needed),
    ),
    when=c.is_pump | c.by_limits,
    rules=(_complete,),
    notes=(Note(_needed, Text("a nozzle is over the table; the use of Annex F needs the purchaser's approval",
                              "表の値を超えるノズルがあり、附属書Fの適用には購入者の承認を要する")),),
    assumptions=(
        AXES,
        Text("Only load cases in which a nozzle is over the table are evaluated.", "いずれかのノズルが表の値を超える荷重ケースのみ評価する。"),
        Text("The table is used without the multiplier.", "表の値には倍率を乗じない。"),
    ),
    optional=True,
)
annex_f_holds = ~_complete.broken & reduce(Expr.__and__, (~check.when | (check.demand <= check.capacity) for check in ANNEX_F.checks))
"""Row by row, over the rows of one pump. It is true in a case that does not need the annex."""

HOLDS, FAILS, CLOSED = "holds", "does not hold", "cannot be used"
OUTCOME = Input("annex_f.outcome", "Annex F", "", "Outcome of Annex F on the pump", "附属書Fによるポンプ全体の評価", "not needed")
"""Set on a nozzle that is over the table in any case."""
_relieved = OUTCOME.is_(HOLDS)

API610 = Method(
    "api610",
    Text("Pump nozzle by API 610", "ポンプノズル（API 610）"),
    SOURCE,
    tuple(Check(m.name, ON_NOZZLE[m], ALLOWED[m], m.unit, *m.label, TABLE, by_basis(~_relieved, _relieved)) for m in c.MEASURES),
    c.is_pump,
    rules=axes.RULES,
    notes=(
        Note(_relieved, Text("over the table, but the pump meets Annex F, which needs the purchaser's approval",
                             "表の値を超えるが、ポンプ全体は附属書Fを満たす（購入者の承認を要する）")),
        Note(OUTCOME.is_(FAILS), Text("over the table, and the pump does not meet Annex F", "表の値を超え、ポンプ全体も附属書Fを満たさない")),
        Note(OUTCOME.is_(CLOSED), Text("Annex F is not evaluated: it needs exactly two valid api610 nozzles, both with positions",
                                       "附属書Fは評価していない（座標のある有効な api610 のノズルがちょうど2個必要）")),
    ),
    assumptions=(AXES, Text(f"DN{c.SMALLEST_PUMP_NOZZLE} stands for smaller sizes too.", f"{c.SMALLEST_PUMP_NOZZLE}A 以下は同じ表の値とする。")),
)
# fmt: on
