import numpy as np
import pytest

from plantcheck.sample import column_bases, members, piles, slabs, wind_areas
from tests.support import screen_rows

CHECKED = (members, column_bases, piles, slabs)


def together(make):
    return {name: frame for module in (*CHECKED, wind_areas) for name, frame in make(module).items()}


def test_a_sample_is_valid_and_a_few_of_each_kind_exceed():
    screened = screen_rows(**together(lambda module: module.generate(np.random.default_rng(1), 1000, 1)))
    assert screened.rejects.is_empty()
    assert screened.view("wind_loads").height == 1000
    for kind in ("member", "column_base", "pile", "slab"):
        assert 940 <= screened.components.filter(kind=kind, status="pass").height <= 990, kind


def test_the_worked_components_pass():
    screened = screen_rows(**together(lambda module: module.worked()))
    assert screened.components["status"].to_list() == ["pass"] * len(CHECKED)
    assert screened.view("wind_loads").height == 1


@pytest.mark.parametrize("module", [*CHECKED, wind_areas])
def test_the_columns_do_not_depend_on_the_draw(module):
    def schemas(seed, count):
        return {name: frame.schema for name, frame in module.generate(np.random.default_rng(seed), count, 7).items()}

    assert all(schemas(seed, 1) == schemas(0, 50) for seed in range(4))
