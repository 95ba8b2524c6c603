"""A printed formula, read back by the usual order of operations, has the value that polars gives it."""

import math
import xml.etree.ElementTree as ET

import polars as pl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from plantcheck.calc import Column, Const, Switch, Text, compute, greatest, sqrt, where
from plantcheck.calc.expr import apply
from plantcheck.calc.rounding import digits_apart, figure
from plantcheck.calc.to_mathml import to_mathml
from plantcheck.calc.to_text import to_text
from tests.calc.reading import read_mathml, read_text

numbers = st.sampled_from([2, 3, -5, 0.7, -1.5, 11e6, -4e-6, 1e9]).map(Const)
formulas = st.recursive(
    numbers,
    lambda inner: st.one_of(
        st.builds(apply, st.sampled_from("+-*/"), inner, inner),
        st.builds(apply, st.sampled_from(["neg", "abs"]), inner),
        st.builds(lambda x, power: x**power, inner, st.sampled_from([2, 3])),
        st.builds(lambda x: sqrt(abs(x)), inner),
        st.builds(lambda x: abs(x) ** -0.75, inner),
        st.builds(greatest, inner, inner, inner),
    ),
    max_leaves=8,
)
two, three, minus_five = Const(2), Const(3), Const(-5)


@settings(max_examples=300)
@given(formulas)
@example(two - (three + minus_five))
@example(two / (three / minus_five) / two)
@example(-(three**2) * minus_five**2)
@example(((two / three) ** 2) ** 3)
@example(two + (minus_five * three + two))
def test_text_and_mathml_keep_the_order_of_operations(formula):
    expected = compute(pl.DataFrame({"x": [0]}), {"value": formula}).item()
    try:
        found = read_text(to_text(formula, numeric=True)), read_mathml(to_mathml(formula, numeric=True))
    except (ZeroDivisionError, OverflowError):
        return
    # Terms that cancel leave the rounding of the largest.
    assert found == pytest.approx((expected, expected), rel=1e-6, abs=1e-5)


def test_symbols_branches_and_switches_in_both_languages():
    t = Column("thickness_mm", "t_p", "Thickness", "板厚")
    side = Switch("Side", "側", {"left": Text("left", "左"), "right": Text("right", "右")})
    assert to_text(where(t > 16, 2 * t**2, side.pick(left=t, right=-t) / 6)) == (
        "2·t_p² if t_p > 16; (t_p (left); −t_p (right))/6 otherwise"
    )
    assert to_text(side.pick(left=t, right=-t), "ja") == "t_p (左); −t_p (右)"
    assert to_mathml(t / 6) == "<math><mfrac><msub><mi>t</mi><mtext>p</mtext></msub><mn>6</mn></mfrac></math>"


def test_words_stay_text_in_mathml():
    markup = to_mathml(Column("name", "", "Name", "名称", type="text").is_("<b>&"))
    assert "<b>&" in "".join(ET.fromstring(markup).itertext())


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (235.0, "235"), (141.4508, "141.5"), (123456.7, "123457"), (-27.83e6, "−27.83×10⁶"), (999999.6, "1×10⁶"),
     (0.0003418, "0.0003418"), (2.288e-7, "228.8×10⁻⁹"), (math.inf, "∞")],
)  # fmt: skip
def test_figures(value, text):
    assert figure(value) == text


@given(st.floats(1e-6, 1e12), st.floats(1e-13, 1e-3))
def test_a_demand_just_above_its_capacity_never_looks_equal(capacity, excess):
    demand = capacity * (1 + excess)
    digits = digits_apart(demand, capacity)
    assert read_text(figure(demand, digits)) > read_text(figure(capacity, digits))
