import pytest

from tests.methods.frames import assert_printed_values, assert_refused, published, statuses, variants
from tests.support import component, result, screen_rows

BASE = published("column_bases", "CB1")
NO_BRACE = dict.fromkeys(("brace_axial_kn", "brace_rise_mm", "brace_run_mm"))


def test_the_printed_values():
    assert_printed_values("column_base", "column_bases")


def test_the_sources_rounded_figures_give_its_stresses_exactly():
    rounded = NO_BRACE | {"column_axial_kn": 3.0 * 640, "concrete_shear_mpa": 1.18}
    screened = screen_rows(column_bases=variants(BASE | rounded, outer={}, inner={"plate_overhang_mm": 50}))
    assert result(screened, "outer", "plate_bending")["demand"] == pytest.approx(118.3, abs=0.05)
    assert result(screened, "outer", "punching")["capacity"] == pytest.approx(7047, rel=5e-4)
    assert result(screened, "outer", "pullout")["capacity"] == pytest.approx(6064, rel=5e-4)
    assert result(screened, "inner", "plate_bending")["demand"] == pytest.approx(16256 / 266.7, rel=5e-4)
    assert result(screened, "inner", "plate_shear")["demand"] == pytest.approx(382.5 / 40)
    assert "no brace" in component(screened, "outer")["notes"]


def test_forces_of_opposite_sign_add_up():
    rows = variants(BASE, column={"column_axial_kn": -1193.8}, brace={"brace_axial_kn": -796.2})
    demands = screen_rows(column_bases=rows).results.filter(check_name="pullout")["demand"]
    assert demands.to_list() == pytest.approx([1940.7] * 2, abs=0.05)


def test_strengths_follow_the_materials():
    named = {"f_mpa": None, "material": "SN490B"}
    rows = variants(BASE | named, thick={"plate_thickness_mm": 45}, weak={"concrete_fc_mpa": 18})
    screened = screen_rows(column_bases=rows)
    assert result(screened, "thick", "plate_bending")["capacity"] == pytest.approx(1.1 * 295)
    assert result(screened, "weak", "punching")["capacity"] == pytest.approx(7047 * 0.9 / 1.18, rel=5e-4)


def test_a_base_outside_the_method_is_at_best_review():
    rows = variants(
        BASE,
        exposed={"embedded": False},
        overloaded={"embedded": False, "plate_thickness_mm": 19},
        crushing={"plate_size_mm": 250, "plate_overhang_mm": 25, "plate_span_mm": 100},
    )
    assert statuses(screen_rows(column_bases=rows)) == {"exposed": "review", "overloaded": "fail", "crushing": "review"}


def test_incomplete_or_impossible_bases_are_invalid():
    faults = {
        "no force": ({"column_axial_kn": None}, "column_axial_kn"),
        "slope without force": ({"brace_axial_kn": None}, "brace_axial_kn"),
        "force without slope": ({"brace_rise_mm": None}, "brace_rise_mm"),
        "no slope": ({"brace_rise_mm": 0, "brace_run_mm": 0}, "brace_rise_mm"),
        "rise in metres": ({"brace_rise_mm": 6.5}, "brace_rise_mm"),
        "overhang": ({"plate_overhang_mm": 400}, "plate_overhang_mm"),
        "span": ({"plate_span_mm": 801}, "plate_span_mm"),
        "no steel": ({"f_mpa": None}, "f_mpa"),
        "no concrete": ({"concrete_fc_mpa": None}, "concrete_fc_mpa"),
        "embedded or not": ({"embedded": None}, "embedded"),
    }
    assert_refused("column_bases", BASE, faults)
