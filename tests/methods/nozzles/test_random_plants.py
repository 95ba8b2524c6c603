"""Random machines with reversible cases, against an oracle that works one machine at a time with matrices."""

import itertools
from collections import defaultdict
from functools import cache

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from plantcheck.catalog import Catalog
from plantcheck.methods.nozzles.columns import API610_LIMITS
from tests.methods.nozzles.builders import LOADS, at
from tests.support import screen_rows

MEASURES = ("fx", "fy", "fz", "mx", "my", "mz", "force", "moment")
COMBINATIONS = {
    "cold": {"W": 1.0},
    "hot": {"W": 1.0, "T": 1.0},
    "quake": {"W": 1.0, "T": -0.5, "EX": 1.0, "EY": -0.3},
}
REVERSIBLE = ("EX", "EY")
SETS = [
    {"combination_set": "set", "combination": name, "load_case": case, "factor": f, "reversible": case in REVERSIBLE}
    for name, factors in COMBINATIONS.items()
    for case, f in factors.items()
]
TURNS = [
    turn
    for order in itertools.permutations(range(3))
    for signs in itertools.product((1, -1), repeat=3)
    if np.linalg.det(turn := np.eye(3)[list(order)] * np.array(signs)[:, None]) > 0
]


def draw(seed, count):
    """Nozzles by machine. Each has its row, and a vector of six for each case."""
    rng, machines = np.random.default_rng(seed), {}
    for number in range(count):
        method = ("api610", "api610", "nema_sm23", "api617")[number % 4]
        level, multiplier = rng.uniform(0.5, 5), float(rng.choice([1, 1, 1.3]))
        machines[f"M{number}"] = nozzles = []
        for place in range(2 if method == "api610" else rng.integers(2, 5)):
            size = int(rng.choice([50, 80, 100, 150, 200, 250, 400]))
            row = {"tag": f"M{number}-{place}", "equipment": f"M{number}", "method": method, "size_mm": size}
            row |= {"orientation": str(rng.choice(["top", "side", "end"])), "multiplier": multiplier}
            row |= at(*rng.uniform(-900, 900, 3)) | {"combination_set": "set"}
            scale = level * size * np.repeat([1.5, 0.8], 3) * (1 if method == "api610" else 0.3)
            nozzles.append((row, {case: rng.normal(0, scale) for case in ("W", "T", *REVERSIBLE)}))
    return machines


def screen(machines, turns=None, order=lambda rows: rows):
    """With `turns`, each nozzle's loads are given in the next of those axes. Row i of a turn is equipment axis i."""
    nozzles, cases = [], []
    for row, loads in itertools.chain(*machines.values()):
        turn = next(turns) if turns else np.eye(3)
        axes = ",".join("-+"[int(axis.sum() > 0)] + "XYZ"[np.abs(axis).argmax()] for axis in turn)
        nozzles.append(row | {"axes": axes} if turns else row)
        for name, vector in loads.items():
            seen = [*turn.T @ vector[:3], *turn.T @ vector[3:]]
            cases.append({"tag": row["tag"], "load_case": name} | dict(zip(LOADS, map(float, seen), strict=True)))
    return screen_rows(nozzles=order(nozzles), nozzle_loads=order(cases), combinations=order(SETS))


def worst(nozzles, factors, *, resolved):
    """The eight measures. Each figure of a reversible case takes, for each component, the sign that does most harm."""
    steady, swing = np.zeros(6), np.zeros(6)
    for row, loads in nozzles:
        lever = np.array([row["x_mm"], row["y_mm"], row["z_mm"]]) / 1000 * resolved
        for case, factor in factors.items():
            for single in np.diag(factor * loads[case]):
                effect = np.r_[single[:3], single[3:] + np.cross(lever, single[:3])] if resolved else single
                if case in REVERSIBLE:
                    swing += np.abs(effect)
                else:
                    steady += effect
    ends = np.maximum(np.abs(steady + swing), np.abs(steady - swing))
    return np.r_[ends, np.linalg.norm(ends[:3]), np.linalg.norm(ends[3:])]


@cache
def table_row(size, orientation):
    found = Catalog({}).find(API610_LIMITS, pl.DataFrame({"size_mm": [float(size)], "orientation": orientation}))
    return np.array([found[f"limit_{name}"].item() for name in (*LOADS, "force_n", "moment_nm")])


def pump_checks(tag, nozzles, factors):
    k, tables = nozzles[0][0]["multiplier"], [table_row(row["size_mm"], row["orientation"]) for row, _ in nozzles]
    ratios = np.array([worst([nozzle], factors, resolved=False) for nozzle in nozzles]) / tables
    for (row, _), ratio in zip(nozzles, ratios, strict=True):
        yield from ((row["tag"], name, u / k) for name, u in zip(MEASURES, ratio, strict=True))
    if ratios.max() > k:
        centre = worst(nozzles, factors, resolved=True) / sum(tables)
        yield tag, "annex_f_component", ratios[:, :6].max() / 2
        yield tag, "annex_f_nozzle", ratios[:, 6:].sum(axis=1).max() / 3
        yield tag, "annex_f_force", centre[6] / 1.5
        yield tag, "annex_f_my", centre[4] / 2
        yield tag, "annex_f_moment", centre[7] / 1.5


def machine_checks(tag, nozzles, factors):
    k, nema = nozzles[0][0]["multiplier"], nozzles[0][0]["method"] == "nema_sm23"
    for nozzle in nozzles:
        size, (*_, force, moment) = nozzle[0]["size_mm"], worst([nozzle], factors, resolved=False)
        allowed = k * (29.19 if nema else 54.1) * min(size, (400 + size) / 3)
        yield nozzle[0]["tag"], "nozzle_resultant", (force + 1.09 * moment) / allowed
    d = np.linalg.norm([row["size_mm"] for row, _ in nozzles])
    dc, whole = min(d, (460 + d) / 3), worst(nozzles, factors, resolved=True)
    yield tag, "combined_resultant", (whole[6] + 1.64 * whole[7]) / (k * (21.89 if nema else 40.4) * dc)
    for name, demand, figure in zip(MEASURES, whole, (8.76, 21.89, 17.51, 13.34, 6.67, 6.67), strict=False):
        yield tag, f"combined_{name}", demand / (k * figure * (1 if nema else 1.85) * dc)


def oracle(machines):
    """The utilization and case of every check, and the status of every component."""
    results, highest = {}, defaultdict(float)
    for tag, nozzles in machines.items():
        checks = pump_checks if nozzles[0][0]["method"] == "api610" else machine_checks
        for name, factors in COMBINATIONS.items():
            for owner, check, utilization in checks(tag, nozzles, factors):
                results[owner, check] = max(results.get((owner, check), (0, "")), (utilization, name))
                highest[owner] = max(highest[owner], utilization)
    status = {tag: "fail" if utilization > 1 else "pass" for tag, utilization in highest.items()}
    for tag, nozzles in machines.items():
        if nozzles[0][0]["method"] == "api610" and status.get(tag) == "pass":
            status |= {row["tag"]: "review" for row, _ in nozzles if status[row["tag"]] == "fail"}
    return results, status


@pytest.fixture(scope="module")
def machines():
    return draw(seed=610, count=120)


@pytest.fixture(scope="module")
def screened(machines):
    return screen(machines)


def assert_agrees(screened, machines):
    results, status = oracle(machines)
    assert dict(screened.components.select("tag", "status").iter_rows()) == status
    assert screened.results.height == len(results)
    for row in screened.results.iter_rows(named=True):
        utilization, case = results[row["tag"], row["check_name"]]
        assert (row["utilization"], row["load_case"]) == (pytest.approx(utilization, rel=1e-9), case)


def assert_same(one, other):
    for view, key in (("results", ("tag", "check_name")), ("components", ("tag",))):
        frames = (s.view(view).drop("source_row", strict=False).sort(key) for s in (one, other))
        assert_frame_equal(*frames, check_exact=True)


def test_the_oracle_agrees(screened, machines):
    assert_agrees(screened, machines)
    met = set(screened.components.select("kind", "status").iter_rows())
    assert met == {("nozzle", "review"), *itertools.product(("nozzle", "equipment"), ("pass", "fail"))}


@settings(max_examples=5)
@given(st.integers(0, 2**32), st.integers(1, 8))
def test_the_oracle_agrees_on_small_plants_in_any_axes(seed, count):
    machines = draw(seed, count)
    assert_agrees(screen(machines, itertools.islice(itertools.cycle(TURNS), seed % 24, None)), machines)


def test_turning_a_machine_with_its_loads_changes_nothing(screened, machines):
    assert len(TURNS) == 24
    assert_same(screen(machines, itertools.cycle(TURNS)), screened)


def test_the_order_of_rows_changes_nothing(screened, machines):
    rng = np.random.default_rng(0)
    assert_same(screen(machines, order=lambda rows: [rows[n] for n in rng.permutation(len(rows))]), screened)
