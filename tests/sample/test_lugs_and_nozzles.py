import numpy as np
import polars as pl
import pytest

from plantcheck.sample import lugs, nozzles
from tests.support import screen_rows


def generate(count, first=1):
    rng = np.random.default_rng(7)
    return lugs.generate(rng, count, first) | nozzles.generate(rng, count, first)


def test_a_sample_mostly_passes_and_has_no_invalid_row():
    screened = screen_rows(**generate(2000), **nozzles.plant_tables())
    assert screened.rejects.is_empty()
    exceeding = dict(screened.components.group_by("kind").agg((pl.col("status") != "pass").mean()).iter_rows())
    assert 0.01 < exceeding["lug"] < 0.06
    assert 0.01 < exceeding["nozzle"] < 0.06
    assert exceeding["equipment"] < 0.15
    assert {"bth1_shear", "side_section", "annex_f_my", "combined_fx"} <= set(screened.results["check_name"])


@pytest.mark.parametrize("count", [1, 2, 7, 150])
def test_pieces_of_any_size_fit_together(count):
    one, other = generate(count), generate(300, first=count + 1)
    assert {name: frame.columns for name, frame in one.items()} == {
        name: frame.columns for name, frame in other.items()
    }
    assert one["lugs"].height == one["nozzles"].height == count
    assert not set(one["nozzles"]["equipment"]) & set(other["nozzles"]["equipment"])


def test_the_worked_rows_pass():
    assert screen_rows(**lugs.worked(), **nozzles.worked()).components["status"].to_list() == ["pass", "pass"]
