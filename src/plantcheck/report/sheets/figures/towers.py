"""A tower in elevation, and its shear, moment and deflection against height."""

from collections.abc import Sequence

from plantcheck.calc import BASIS, Text
from plantcheck.calc.expr import Language
from plantcheck.calc.rounding import figure
from plantcheck.methods import towers
from plantcheck.report.sheets.calculation import Calculation
from plantcheck.report.sheets.figures.axes import Axis
from plantcheck.report.sheets.figures.canvas import Canvas, Figure, Point, label

_ELEVATION = Text("Elevation (mm, not to scale)", "立面図（mm、縮尺は任意）")
_SHEAR = Text("Shear (kN)", "せん断力（kN）")
_MOMENT = Text("Moment (kN·m)", "曲げモーメント（kN·m）")
_DEFLECTION = Text("Deflection (mm), {} basis", "変位（mm、{}）")
_HEIGHT = Text("Height above ground (m)", "地上高さ（m）")
_TEXT_HEIGHT = 15
_TALLEST = 620
_STATIONS = 8


def sketches(calculation: Calculation, language: Language) -> list[Figure]:
    lengths, weights = calculation.numbers(towers.L), calculation.numbers(towers.top_weight)
    shells, bellows = calculation.typed(towers.Di.name), calculation.typed(towers.d.name)
    diameters = [end or inner for end, inner in zip(bellows, shells, strict=True)]
    # Each segment gets room for its text, and a share of the rest by its length.
    room = min(_TEXT_HEIGHT, _TALLEST / len(lengths))
    heights = [room + 150 * length / sum(lengths) for length in lengths]
    canvas, middle, foot = Canvas(520, round(sum(heights)) + 50), 230, sum(heights) + 15
    canvas.ground(middle - 55, middle + 55, foot)
    canvas.text((middle, foot + 22), label(towers.h0, calculation.number(towers.h0)))
    thicknesses = calculation.numbers(towers.t)
    for place, (length, height, diameter) in enumerate(zip(lengths, heights, diameters, strict=True)):
        top, half = foot - height, max(34 * diameter / max(diameters), 10)
        if bellows[place]:
            waves = [(half + 7 * (n % 2), foot - height * n / 8) for n in range(9)]
            outline = [*((middle + x, y) for x, y in waves), *((middle - x, y) for x, y in reversed(waves))]
            canvas.path(outline, "hole", closed=True)
        else:
            canvas.box(middle - half, top, middle + half, foot)
        if weights[place]:
            canvas.circle((middle, top), 3, "solid")
        if room == _TEXT_HEIGHT:
            level = (top + foot) / 2 + 3
            canvas.height(top, foot, middle - 65, label(towers.L, length), middle - half - 9, "end")
            canvas.text((middle - half / 2, level), str(place + 1))
            size = (
                label(towers.d if bellows[place] else towers.Di, diameter) + ",  " + label(towers.t, thicknesses[place])
            )
            lumped = ",  " + label(towers.top_weight, weights[place], " kN") if weights[place] else ""
            canvas.text((middle + 52, level), size + lumped, "start")
        foot = top
    return [canvas.finish(_ELEVATION.say(language))]


def diagrams(calculation: Calculation, language: Language) -> list[Figure]:
    """Between the nodes, the curves follow the beam's own equations under its distributed force."""
    steps = (towers.h, towers.L, towers.p, towers.S, towers.M, towers.EI, towers.displacement, towers.rotation)
    shear, moment, deflection = list[Point](), list[Point](), list[Point]()
    shift = turn = 0.0
    for h, L, p, S, M, EI, top_shift, top_turn in zip(*map(calculation.numbers, steps), strict=True):
        foot_shear, foot_moment = S + p * L, M + L * (p * L / 2 + S)
        for x in (L * station / _STATIONS for station in range(_STATIONS + 1)):
            level = (h - L + x) / 1e3
            shear.append(((foot_shear - p * x) / 1e3, level))
            moment.append(((foot_moment - foot_shear * x + p * x**2 / 2) / 1e6, level))
            bending = (foot_moment * x**2 / 2 - foot_shear * x**3 / 6 + p * x**4 / 24) / EI
            deflection.append((shift + turn * x + bending, level))
        shift, turn = top_shift, top_turn
    basis = BASIS.options[calculation.governing.choices[BASIS]].say(language)
    curves = ((shear, _SHEAR), (moment, _MOMENT), (deflection, _DEFLECTION))
    return [_diagram(points, language).finish(title.say(language).format(basis)) for points, title in curves]


def _diagram(points: Sequence[Point], language: Language) -> Canvas:
    canvas, peak = Canvas(222, 230), max(points, key=lambda point: abs(point[0]))
    x, y = Axis(0, peak[0] * 1.08, 45, 212), Axis(points[0][1], points[-1][1], 210, 18)
    for value in x.ticks(4):
        canvas.line((x(value), y.start), (x(value), y.end), "grid")
        canvas.text((x(value), y.start + 13), figure(value))
    for value in y.ticks(6):
        canvas.line((x.start - 3, y(value)), (x.end, y(value)), "grid")
        canvas.text((x.start - 6, y(value) + 3), figure(value), "end")
    curve = [(x(value), y(level)) for value, level in points]
    canvas.path([(x.start, y.start), *curve, (x.start, y.end)], "area", closed=True)
    canvas.text((11, (y.start + y.end) / 2), _HEIGHT.say(language), upright=False)
    canvas.text((x.end, y.end - 6), f"max {figure(peak[0])}", "end")
    return canvas
