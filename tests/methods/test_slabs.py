import pytest

from tests.methods.frames import assert_printed_values, assert_refused, published, statuses, variants
from tests.support import result, screen_rows

SLAB = published("slabs", "SLAB-Y")
LOADS = ("axial_kn", "column_moment_knm", "pile_moment_knm")
WEIGHT_ALONE = dict.fromkeys(LOADS, 0)


def test_the_printed_values():
    assert_printed_values("slab", "slabs")


def test_the_printed_capacities_and_the_weights_share():
    screened = screen_rows(slabs=variants(SLAB, weight=WEIGHT_ALONE | {"concrete_shear_mpa": 1.18}))
    bending, shear = result(screened, "weight", "bending"), result(screened, "weight", "shear")
    assert (bending["demand"], shear["demand"]) == pytest.approx((195.1, 325.0), rel=5e-4)
    assert (bending["capacity"], shear["capacity"]) == pytest.approx((7898, 5550), rel=5e-4)


def test_no_sign_helps():
    rows = variants(SLAB, **{name: {name: -SLAB[name]} for name in (*LOADS, "vertical_seismic")})
    results = screen_rows(slabs=rows).results.filter(basis="published")
    assert results.filter(check_name="bending")["demand"].to_list() == pytest.approx([1900.8] * 4, abs=0.15)
    assert results.filter(check_name="shear")["demand"].to_list() == pytest.approx([1605.9] * 4, abs=0.15)


def test_the_fixed_end_of_the_span_takes_five_eighths_of_its_weight():
    shallow = {"overhang_mm": 0, "effective_depth_mm": 150, "rebar_area_mm2": 6000}
    screened = screen_rows(slabs=variants(SLAB | WEIGHT_ALONE, span=shallow, overhang={"overhang_mm": 2000}))
    w = 68 * 2.4 * 1.66
    assert result(screened, "span", "shear")["demand"] == pytest.approx(w * 2.4 / 2)
    assert result(screened, "span", "shear", "supplementary")["demand"] == pytest.approx(5 * w * 2.4 / 8)
    assert statuses(screened)["span"] == "review"
    assert screened.results.filter(tag="overhang").sort("check_name")["demand"].to_list() == pytest.approx([2 * w] * 2)


def test_bars_that_the_concrete_cannot_balance_do_not_pass():
    assert statuses(screen_rows(slabs=variants(SLAB, heavy={"rebar_area_mm2": 250_000}))) == {"heavy": "review"}


def test_incomplete_or_impossible_slabs_are_invalid():
    faults = {name: ({name: None}, name) for name in (*LOADS, "vertical_seismic", "overhang_mm", "concrete_fc_mpa")}
    faults["metres"] = ({"overhang_mm": 1.2}, "overhang_mm")
    faults["pascals"] = ({"weight_kpa": 68_000}, "weight_kpa")
    faults["solid steel"] = ({"rebar_area_mm2": 1e7}, "rebar_area_mm2")
    assert_refused("slabs", SLAB, faults)
