import pytest

from tests.methods.frames import assert_refused, variants
from tests.support import screen_rows

FACE = {"structure_height_mm": 12_800, "level_mm": 12_800, "area_m2": 10, "terrain": 2, "basic_speed_m_s": 30}
FACE |= {"solidity": 0.1, "lattice_member": "shape", "lattice_arrangement": "b"}
SOLID = {"solidity": None, "lattice_member": None, "lattice_arrangement": None, "force_coefficient": 1.2}


def loads(field, rows, **tables):
    return dict(screen_rows(wind_areas=rows, **tables).view("wind_loads").select("tag", field).rows())


def test_the_sources_case():
    [found] = screen_rows(wind_areas=variants(FACE, top={"gust_factor": 1})).view("wind_loads").to_dicts()
    assert found["velocity_pressure_pa"] == pytest.approx(578.4, abs=0.05)
    assert (found["velocity_pressure_pa"] / (0.6 * 30**2)) ** 0.5 == pytest.approx(1.035, abs=5e-4)
    assert found["force_coefficient"] == pytest.approx(3.6)
    assert found["load_n"] == pytest.approx(578.4 * 3.6 * 10, rel=1e-4)


def test_the_gust_factor_comes_from_the_terrain_and_the_height():
    expected = {("2", 12.8): 2.2 - 0.2 * 2.8 / 30, ("1", 8): 2.0, ("3", 25): 2.3, ("4", 60): 2.3, ("4", 10): 3.1}
    rows = []
    for terrain, height in expected:
        face = FACE | {"terrain": terrain, "structure_height_mm": 1000 * height, "level_mm": 0}
        rows += variants(face, **{f"{terrain} {height}": {}, f"{terrain} {height} calm": {"gust_factor": 1}})
    q = loads("velocity_pressure_pa", rows)
    assert [q[f"{t} {h}"] / q[f"{t} {h} calm"] for t, h in expected] == pytest.approx(list(expected.values()))


def test_the_wind_is_uniform_near_the_ground():
    low = {"structure_height_mm": 3000, "level_mm": 1000}
    q = loads("velocity_pressure_pa", variants(FACE, low=low, at_zb=low | {"structure_height_mm": 5000}))
    assert q["low"] == q["at_zb"] == pytest.approx(0.6 * 1.7**2 * (5 / 350) ** 0.3 * 2.2 * 900)


def test_the_force_coefficient():
    expected = {
        "open": ({"solidity": 0.05}, 3.6),
        "between": ({"solidity": 0.35}, 2.8),
        "dense": ({"solidity": 0.6}, 2.0),
        "pipes": ({"solidity": 0.6, "lattice_member": "pipe", "lattice_arrangement": "d"}, 1.3),
        "halfway": ({"level_mm": 6400}, 3.6 * 0.5**0.3),
        "ground": ({"level_mm": 0}, 3.6 * (5 / 12.8) ** 0.3),
        "low": ({"level_mm": 1000, "structure_height_mm": 4000}, 3.6),
        "typed": (SOLID | {"level_mm": 6400}, 1.2),
    }
    found = loads("force_coefficient", variants(FACE, **{tag: change for tag, (change, _) in expected.items()}))
    assert found == pytest.approx({tag: value for tag, (_, value) in expected.items()})


def test_incomplete_or_impossible_areas_are_rejected():
    faults = {
        "too solid": ({"solidity": 0.61}, "solidity"),
        "half a lattice": ({"lattice_arrangement": None}, "lattice_arrangement"),
        "neither": (SOLID | {"force_coefficient": None}, "solidity"),
        "both": ({"force_coefficient": 1.2}, "force_coefficient"),
        "terrain": ({"terrain": 5}, "terrain"),
        "above": ({"level_mm": 13_000}, "level_mm"),
        "metres": ({"level_mm": 12.8}, "level_mm"),
        "gust": ({"gust_factor": 0}, "gust_factor"),
    }
    assert_refused("wind_areas", FACE, faults)
    assert list(loads("load_n", variants(FACE, sound={}, refused={"solidity": 0.61}))) == ["sound"]
