import math

import numpy as np
import polars as pl
import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

from plantcheck import calc
from plantcheck.calc import ID, Input, compute

x, y, z, group = (Input(name, name, "", name, name) for name in ("x", "y", "z", "group"))


def values(formula, **columns):
    return compute(pl.DataFrame(columns, strict=False), {"value": formula}).to_series().to_list()


def test_roots_and_angles():
    assert values(calc.sqrt(x), x=[9.0]) == [3]
    assert values(calc.sin(calc.radians(x)), x=[30.0]) == pytest.approx([0.5])
    assert values(calc.cos(calc.PI * x), x=[1.0]) == pytest.approx([-1])


@pytest.mark.parametrize(("function", "expected"), [(calc.least, 1), (calc.greatest, 3)])
def test_an_extreme_never_skips_a_missing_value(function, expected):
    for formula in (function(x, y, 2), function(2, y, x)):
        whole, left, right, *unreal = values(formula, x=[1, None, 1, math.nan, 1], y=[3, 3, None, 3, math.nan])
        assert (whole, left, right) == (expected, None, None)
        assert all(map(math.isnan, unreal))
    assert values(function(x, y), x=[1.0]) == [None]


def test_the_first_case_that_holds_wins_and_an_unknown_one_gives_nothing():
    formula = calc.cases((x < 1, 10), (x < 2, 20), otherwise=30)
    assert values(formula, x=[0, 1, 2, None, math.nan]) == [10, 20, 30, None, None]


def test_a_branch_not_taken_may_be_missing():
    assert values(calc.where(x > 0, x, y), x=[1.0, -1.0]) == [1, None]


def test_only_given_and_first_given_look_past_a_blank():
    columns = {"x": [1, None, 1, None], "y": [2, 2, None, None]}
    assert values(calc.given(x, y), **columns) == [True, False, False, False]
    assert values(calc.any_given(x, y, z), **columns) == [True, True, True, False]
    assert values(calc.first_given(z, x, y), **columns) == [1, 2, 1, None]
    assert values(calc.first_given(x, 7, y), **columns) == [1, 7, 1, 7]


def test_a_default_fills_a_blank_but_is_not_given():
    defaulted = Input("x", "x", "", "", "", default=5)
    assert values(defaulted + 1, x=[1, None]) == [2, 6]
    assert values(calc.given(defaulted), x=[1, None]) == [True, False]
    assert (values(defaulted, y=[0]), values(calc.given(defaulted), y=[0])) == ([5], [False])


@pytest.mark.parametrize(
    ("function", "whole", "with_blank"),
    [
        (calc.total, [7, 7, 7], [None, None, None]),
        (calc.largest, [4, 4, 4], [None, None, None]),
        (calc.smallest, [1, 1, 1], [None, None, None]),
        (calc.total_so_far, [1, 5, 7], [10, None, None]),
        (calc.total_from_here, [7, 6, 2], [None, None, 30]),
        (calc.previous_row, [0, 1, 4], [0, 10, None]),
        (calc.next_row, [4, 2, 0], [None, 30, 0]),
    ],
)
def test_operations_across_rows_stay_within_a_component_and_spread_a_blank(function, whole, with_blank):
    for blank in (None, math.nan):
        assert values(function(x), **{ID: [0, 0, 0, 1, 1, 1]}, x=[1, 4, 2, 10, blank, 30]) == whole + with_blank


def test_a_sum_within_groups_of_a_constant_and_of_an_absent_column():
    columns = {ID: [0, 0, 0, 1], "group": ["a", "b", "a", "a"], "x": [1.0, 2.0, 4.0, 8.0]}
    assert values(calc.total(x, group), **columns) == [5, 2, 5, 8]
    assert values(calc.total_so_far(1), **columns) == [1, 2, 3, 1]
    assert values(calc.total(y), **columns) == [None] * 4


@for_all(st.floats(1e-6, 1), st.floats(-0.33, 1e6), st.floats(-9, 9))
def test_the_cubic_gives_back_the_root_it_was_built_from(w, shape, scale):
    """a = shape·b, with b > 0, covers an axial force from full uplift to high compression."""
    b = 10**scale
    a = shape * b
    c = (a * w**3 + b * w**2) / max(1 - w, 1e-12)
    assert values(calc.cubic_root("w", x, y, z), x=[a], y=[b], z=[c]) == pytest.approx([w], rel=1e-9)


def test_the_cubic_agrees_with_eigenvalue_roots():
    rng = np.random.default_rng(1)
    a, c = 10 ** rng.uniform(-3, 3, (2, 500))
    b = a * rng.uniform(-1, 3, 500)
    roots = (np.roots([p, q, r, -r]) for p, q, r in zip(a, b, c, strict=True))
    expected = [min(root.real for root in each if abs(root.imag) < 1e-12 and root.real > 0) for each in roots]
    assert values(calc.cubic_root("w", x, y, z), x=a, y=b, z=c) == pytest.approx(expected, rel=1e-8)
