"""The cumulative effective mass of a modal analysis, mode by mode."""

from plantcheck.calc import Text
from plantcheck.calc.expr import Language
from plantcheck.calc.rounding import figure
from plantcheck.methods import modal
from plantcheck.report.sheets.calculation import Calculation
from plantcheck.report.sheets.figures.axes import Axis
from plantcheck.report.sheets.figures.canvas import Canvas, Figure, label

_CAPTION = Text("Cumulative effective mass ratio against the mode", "モード次数と累積有効質量比")
_USED = Text("{} modes used", "採用 {} 次まで")
_CURVES = ("μ_S", "μ_x", "μ_y", "μ_z")


def diagrams(calculation: Calculation, language: Language) -> list[Figure]:
    canvas = Canvas(620, 235)
    x, y = Axis(0, len(calculation.rows), 40, 520), Axis(0, 1 + modal.ROUNDING, 212, 20)
    for value in (tick for tick in x.ticks(10) if tick == int(tick)):
        canvas.line((x(value), y.start), (x(value), y.end), "grid")
        canvas.text((x(value), y.start + 13), figure(value))
    for value in y.ticks(6):
        canvas.line((x.start, y(value)), (x.end, y(value)), "grid")
        canvas.text((x.start - 6, y(value) + 3), f"{value:.1f}", "end")
    canvas.path([(x.start, y.end), (x.start, y.start), (x.end, y.start)])
    required, used = calculation.number(modal.required_ratio), calculation.governing.row - calculation.rows.start + 1
    canvas.line((x.start, y(required)), (x.end, y(required)), "limit")
    canvas.text((x.end + 6, y(required) + 3), label(modal.required_ratio, required), "start")
    canvas.line((x(used), y.start), (x(used), y.end - 4), "limit")
    canvas.text((x(used), y.end - 8), _USED.say(language).format(used))
    steps = {step.symbol: step for step in calculation.method.shown}
    for number, symbol in enumerate(_CURVES):
        if None not in calculation.series(steps[symbol]):
            ratios = [0, *calculation.numbers(steps[symbol])]
            canvas.path([(x(mode), y(ratio)) for mode, ratio in enumerate(ratios)], f"curve-{number}")
            level = y.start - 62 + 17 * number
            canvas.line((x.end + 8, level), (x.end + 40, level), f"curve-{number}")
            canvas.text((x.end + 46, level + 3), label(symbol), "start")
    return [canvas.finish(_CAPTION.say(language))]
