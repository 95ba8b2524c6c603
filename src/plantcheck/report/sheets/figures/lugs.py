"""A lug from the front and from the side. Its outline is schematic: the methods know only these dimensions."""

import math

from plantcheck.calc import Text
from plantcheck.calc.expr import Language
from plantcheck.methods.lugs import columns as c
from plantcheck.report.sheets.calculation import Calculation
from plantcheck.report.sheets.figures.canvas import Canvas, Figure, clamp, label

_FRONT = Text("Front (mm; the outline is schematic)", "正面図（mm、外形は模式）")
_SIDE = Text("Side", "側面図")
_MIDDLE, _BASE = 195, 185


def sketches(calculation: Calculation, language: Language) -> list[Figure]:
    welded = calculation.method.name == "jsce"
    d, b = calculation.number(c.d), calculation.number(c.b)
    side_edge = calculation.typed(c.be.name)[0]
    reach = d / 2 + (side_edge or b)
    # The pin-plate rules know nothing of the base, so that one is drawn to look right.
    width, height = map(calculation.number, (c.B, c.h)) if welded else (2 * reach, 1.2 * d + b / 2)
    angle = calculation.number(c.theta) if welded else 90
    # The edge b lies along the load: to the side of the hole where the load runs along the base.
    wide, high = (d / 2 + b, reach) if angle < 45 else (reach, d / 2 + b)
    scale = min(190 / max(width, 2 * wide), 125 / (height + high))
    centre, radius, half = _BASE - height * scale, d / 2 * scale, width / 2 * scale
    wide, high = wide * scale, high * scale

    front = Canvas(400, 225)
    turns = [math.pi * step / 24 for step in range(25)]
    arc = [(_MIDDLE + wide * math.cos(turn), centre - high * math.sin(turn)) for turn in turns]
    if not welded and not calculation.typed(c.rounded_end.name)[0]:
        arc = [(_MIDDLE + wide, centre - high), (_MIDDLE - wide, centre - high)]
    front.path([(_MIDDLE + half, _BASE), *arc, (_MIDDLE - half, _BASE)], "steel", closed=True)
    front.circle((_MIDDLE, centre), radius)
    front.ground(_MIDDLE - half - 15, _MIDDLE + half + 15, _BASE)
    edge = _MIDDLE - max(half, wide)
    front.width(_MIDDLE - radius, _MIDDLE + radius, min(centre + radius + 18, _BASE - 3), label(c.d, d), centre)
    level, upright = ((c.b, b), (c.be, side_edge)) if angle < 45 else ((c.be, side_edge), (c.b, b))
    if level[1]:
        front.width(_MIDDLE - wide, _MIDDLE - radius, centre - high - 10, label(*level), centre)
    if upright[1]:
        front.height(centre - high, centre - radius, edge - 20, label(*upright), _MIDDLE - 3, "end")
    if welded:
        front.height(centre, _BASE, edge - 20, label(c.h, height), _MIDDLE - radius - 2, "end")
        front.width(_MIDDLE - half, _MIDDLE + half, _BASE + 28, label(c.B, width), _BASE + 8)
    length = math.hypot(wide * math.cos(math.radians(angle)), high * math.sin(math.radians(angle))) + 38
    tip = _MIDDLE + length * math.cos(math.radians(angle)), max(centre - length * math.sin(math.radians(angle)), 12)
    front.force((_MIDDLE, centre), tip)
    front.text((tip[0] + 5, tip[1] + 3), label("P") + (",  " + label(c.theta, angle, "°") if welded else ""), "start")
    side = _side(calculation, scale, centre - high, centre, radius, welded=welded)
    return [front.finish(_FRONT.say(language)), side.finish(_SIDE.say(language))]


def _side(calculation: Calculation, scale: float, top: float, centre: float, radius: float, *, welded: bool) -> Canvas:
    canvas, middle, t = Canvas(170, 225), 70, calculation.number(c.t)
    half = clamp(t * scale / 2, 3, 25)
    canvas.box(middle - half, top, middle + half, _BASE)
    canvas.box(middle - half, centre - radius, middle + half, centre + radius, "hole")
    canvas.ground(middle - 55, middle + 55, _BASE)
    canvas.width(middle - half, middle + half, top - 12, label(c.t, t), top - 2, "start")
    if welded:
        leg = calculation.number(c.leg)
        size = clamp(leg * scale, 5, 22)
        for side in (-1, 1):
            face = middle + side * half
            canvas.path([(face, _BASE), (face + side * size, _BASE), (face, _BASE - size)], "solid", closed=True)
        canvas.width(middle + half, middle + half + size, _BASE + 22, label(c.leg, leg), _BASE + 8, "start")
    return canvas
