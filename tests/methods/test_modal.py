import math
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from plantcheck.calc import ID
from plantcheck.methods.modal import FROM_FACTORS, FROM_SHAPES, MODAL_MODEL
from plantcheck.sample import modal_models as sample
from tests.methods.stepwise import outcome, rows_of, shuffled, spoiled_copies, statuses, steps
from tests.support import component, example, result, screen_rows

DATA = Path(__file__).parent / "data"
TABLES = ("modal_models", "modes", "node_masses", "mode_shapes")


def printed(name):
    return pl.read_csv(DATA / f"{name}.csv", comment_prefix="#")


def masses(x, y, z):
    return {"mass_x_kg": x, "mass_y_kg": y, "mass_z_kg": z}


def by_factors(*modes, **model):
    """A model of 100 kg in each direction. A mode is its frequency and its three participation factors."""
    names = ("frequency_hz", "participation_x", "participation_y", "participation_z")
    rows = [dict(zip(names, mode, strict=True)) | {"generalized_mass_kg": 100} for mode in modes]
    return {"modal_models": [masses(100, 100, 100) | model], "modes": [r | {"mode": n} for n, r in enumerate(rows, 1)]}


def by_shapes(mass, shapes, frequencies, **model):
    """`mass` is node × direction, and `shapes` is mode × node × direction."""
    return {
        "modal_models": [model],
        "modes": [{"mode": mode, "frequency_hz": float(hz)} for mode, hz in enumerate(frequencies, 1)],
        "node_masses": [{"node": f"N{node}"} | masses(*map(float, each)) for node, each in enumerate(mass, 1)],
        "mode_shapes": [
            {"mode": mode, "node": f"N{node}", "dx": float(dx), "dy": float(dy), "dz": float(dz)}
            for mode, shape in enumerate(shapes, 1)
            for node, (dx, dy, dz) in enumerate(shape, 1)
        ],
    }


def together(models):
    tables = {name: [row | {"tag": tag} for tag, m in models.items() for row in m.get(name, [])] for name in TABLES}
    return {name: rows for name, rows in tables.items() if rows}


def solved(rng, nodes):
    """The masses and all the modes of a random elastic structure, in arbitrary scalings."""
    mass = rng.uniform(5, 200, (nodes, 3))
    springs = rng.normal(size=(3 * nodes, 3 * nodes))
    root = np.sqrt(mass.ravel())
    squares, vectors = np.linalg.eigh(springs @ springs.T / np.outer(root, root))
    scale = rng.choice([-1, 1], 3 * nodes) * 10 ** rng.uniform(-6, 6, 3 * nodes)
    return mass, (vectors.T / root * scale[:, None]).reshape(-1, nodes, 3), 10 * np.sqrt(squares)


@pytest.mark.parametrize(("table", "tag"), [("SIMPLE", "SIMPLE-7"), ("20B", "20B-8")])
def test_all_rows_of_the_printed_table_3(table, tag):
    tables = {name: example("modal", name).filter(tag=tag) for name in TABLES[:2]}
    got, expected = steps(FROM_FACTORS, rows_of(MODAL_MODEL, **tables)), printed("modal_table3").filter(tag=table)
    assert got.height == expected.height == 30
    # The source made table 3 from shapes printed to three decimals, not from the factors of table 1. Its table 2 shows
    # what that costs: 0.04 in Σmφ (383.49 for 383.53) and 0.13 in m* (1000.13). Half a printed digit comes on top.
    effective, total = expected["effective_mass"].to_numpy(), got["m_T"][0]
    slack = 2 * (effective / 1000) ** 0.5 * 0.04 + effective * 0.13 / 1000
    for symbol, column, allowed in (
        ("m_e", "effective_mass", 0.005 + slack),
        ("Σm_e", "cumulative_mass", 0.005 + slack.cumsum()),
        ("μ", "ratio", 0.0005 + slack / total),
        ("μ_S", "cumulative_ratio", 0.0005 + slack.cumsum() / total),
    ):
        assert np.all((got[symbol] - expected[column]).abs().to_numpy() <= allowed), symbol


def test_the_printed_shape_of_the_small_model():
    nodes = printed("modal_table2")
    model = by_shapes(nodes["mass"].to_numpy()[:, None] * [1, 1, 1], [nodes.select("dx", "dy", "dz").rows()], [8.584])
    got = steps(FROM_SHAPES, rows_of(MODAL_MODEL, **together({"A": model}))).row(0, named=True)
    assert (got["m_e"], got["μ"]) == (pytest.approx(10.47, abs=0.005), pytest.approx(0.04024, abs=5e-6))
    assert got["m_T"] == pytest.approx(3 * 86.73)
    # Table 1 has the solver's factors, and the shape is printed to three decimals.
    assert [got[f"β_{axis}"] for axis in "xyz"] == pytest.approx([-0.23164, 0.06461, 0.06472], abs=5e-5)


def test_the_printed_sums_of_the_20b_line():
    """From the totals of table 2(2), since some of its nodes are illegible in the copy used."""
    sums = {"square": 999.89, "product_x": 440.64, "product_y": -80.96, "product_z": 23.81}
    sums |= {f"mass_{axis}": 1177.35 for axis in "xyz"}
    got = steps(FROM_SHAPES, pl.DataFrame({ID: 0} | {f"nodes.{name}": value for name, value in sums.items()}))
    assert (got["m_e"].item(), got["μ"].item()) == (pytest.approx(147.08, abs=0.005), pytest.approx(0.0416, abs=5e-5))


def test_a_complete_set_of_modes_accounts_for_all_the_mass_in_any_scaling():
    rng = np.random.default_rng(5)
    models = {f"M{nodes}": by_shapes(*solved(rng, nodes)) for nodes in range(1, 9)}
    rows = rows_of(MODAL_MODEL, **together(models))
    last = steps(FROM_SHAPES, rows).group_by(rows[ID]).last()
    # Σβφ is 1 at every node too, since the modes span a rigid translation.
    wholes = last.select("μ_S", "μ_x", "μ_y", "μ_z", "βφ_x", "βφ_y", "βφ_z", "βφ")
    assert wholes.to_numpy() == pytest.approx(np.ones((8, 8)))
    screened = screen_rows(**together(models))
    assert set(statuses(screened).values()) == {"pass"}
    assert set(screened.results["check_name"]) == {"effective_mass"}


def test_the_mean_of_beta_phi_is_not_weighted_by_mass():
    model = by_shapes([(1, 0, 0), (3, 0, 0)], [[(2, 0, 0), (1, 0, 0)]], [10])
    got = steps(FROM_SHAPES, rows_of(MODAL_MODEL, **together({"A": model}))).row(0, named=True)
    assert (got["βφ_x"], got["βφ"], got["μ_x"], got["μ_y"]) == (
        pytest.approx(15 / 14),
        pytest.approx(5 / 14),
        pytest.approx(25 / 28),
        None,
    )


X, Y, Z = (10, 0.95, 0, 0), (15, 0, 0.95, 0), (20, 0, 0, 0.95)
# Two masses of 50 kg between anchors, and a third node on an anchor. The modes move them together along one axis.
MASS = [(50, 50, 50), (50, 50, 50), (0, 0, 0)]
SHAPES = [[2 * axis, axis, 0 * axis] for axis in np.eye(3)]
SHAPED = by_shapes(MASS, SHAPES, [10, 20, 40])
SAME_AS_FACTORS = by_factors((10, 0.9**0.5, 0, 0), (20, 0, -(0.9**0.5), 0), (40, 0, 0, 0.9**0.5))


def without(model, table, **cells):
    return model | {table: [row for row in model[table] if not cells.items() <= row.items()]}


def with_bare_modes(model):
    """Two more modes that are not used, and have nothing but a frequency."""
    bare = [{"mode": 4, "frequency_hz": 45.0}, {"mode": 5, "frequency_hz": 50.0}]
    return model | {"modal_models": [model["modal_models"][0] | {"modes_used": 3}], "modes": model["modes"] + bare}


@pytest.fixture(scope="module")
def screened():
    return screen_rows(
        **together(
            {
                "next high": by_factors(X, Y, Z, (40, 0.1, 0, 0), (50, 0, 0.1, 0), modes_used=3),
                "next low": by_factors(X, Y, Z, (30, 0.1, 0, 0), modes_used=3, extraction_cutoff_hz=100),
                "all, unproven": by_factors(X, Y, Z),
                "all, extracted high": by_factors(X, Y, Z, extraction_cutoff_hz=33),
                "all, extracted low": by_factors(X, Y, Z, extraction_cutoff_hz=15),
                "complete": by_factors((5, 1, 0, 0), (6, 0, 1, 0), mass_z_kg=0),
                "hidden z": by_factors((40, 0.7, 0.7, 0), (45, 0.4, 0.4, 0)),
                "nothing": by_factors((40, 0, 0, 0)),
                "plane": by_factors(X, (40, 0, 0.92, 1e-12), mass_z_kg=0),
                "shapes": SHAPED,
                "no anchor": without(SHAPED, "mode_shapes", node="N3"),
                "factors": SAME_AS_FACTORS,
                "both": SHAPED | {"modes": SAME_AS_FACTORS["modes"]},
                "summed": SAME_AS_FACTORS | {"modal_models": [{}], "node_masses": SHAPED["node_masses"]},
                "totals agree": SHAPED | {"modal_models": [masses(100.4, 100, 100)]},
                "totals short": SHAPED | {"modal_models": [masses(50, 50, 50)]},
                "bare factors": with_bare_modes(SAME_AS_FACTORS),
                "bare shapes": with_bare_modes(SHAPED),
                "node lost": SHAPED | {"modal_models": [masses(150, 150, 150)]},
            }
        )
    )


@pytest.mark.parametrize("tag", ["bare factors", "bare shapes"])
def test_an_unused_mode_needs_only_its_frequency(screened, tag):
    assert component(screened, tag)["status"] == "pass"
    assert result(screened, tag, "effective_mass")["capacity"] == pytest.approx(0.9)
    assert result(screened, tag, "cutoff_frequency")["capacity"] == 45


def test_totals_below_the_sum_of_the_nodes_are_only_noted(screened):
    found = component(screened, "totals short")
    assert (found["status"], "more than the totals" in found["notes"]) == ("pass", True)


@pytest.mark.parametrize(
    ("tag", "basis", "capacity", "status"),
    [
        ("next high", "published", 40, "pass"),
        ("next low", "published", 30, "fail"),
        ("all, unproven", "supplementary", 20, "review"),
        ("all, extracted high", "published", 33, "pass"),
        ("all, extracted low", "published", 20, "fail"),
    ],
)
def test_the_cutoff_frequency(screened, tag, basis, capacity, status):
    rows = screened.results.filter(tag=tag, check_name="cutoff_frequency")
    assert rows.select("basis", "demand", "capacity").rows() == [(basis, 33, capacity)]
    assert result(screened, tag, "effective_mass")["capacity"] == pytest.approx(0.95**2)
    assert component(screened, tag)["status"] == status


def test_no_cutoff_is_needed_once_all_the_mass_is_found(screened):
    assert screened.results.filter(tag="complete")["check_name"].to_list() == ["effective_mass"]
    assert component(screened, "complete")["status"] == "pass"


def test_a_direction_that_the_sum_hides_has_an_infinite_utilization(screened):
    assert result(screened, "hidden z", "effective_mass")["capacity"] == pytest.approx((1.4**2 + 0.8**2) / 3)
    assert result(screened, "hidden z", "effective_mass", "supplementary")["utilization"] == math.inf
    assert [component(screened, tag)["status"] for tag in ("hidden z", "nothing")] == ["review", "fail"]


def test_a_direction_without_mass_is_left_out(screened):
    assert result(screened, "plane", "effective_mass", "supplementary")["capacity"] == pytest.approx(0.92**2)
    assert component(screened, "plane")["status"] == "pass"


@pytest.mark.parametrize("tag", ["shapes", "no anchor", "factors", "both", "summed", "totals agree"])
def test_every_form_of_one_model_gives_its_ratio(screened, tag):
    assert result(screened, tag, "effective_mass")["capacity"] == pytest.approx(150**2 / 250 / 100)
    assert component(screened, tag)["status"] == "pass"


def test_node_masses_that_miss_the_typed_totals_need_review(screened):
    assert component(screened, "node lost")["status"] == "review"
    assert "a node may be missing" in component(screened, "node lost")["notes"]


def test_both_limits_are_settings():
    limits = {"effective_mass_ratio": 0.95, "cutoff_frequency_hz": 20}
    screened = screen_rows(settings={"limits": limits}, **together({"A": by_factors(X, Y, Z, extraction_cutoff_hz=25)}))
    assert result(screened, "A", "effective_mass")["utilization"] == pytest.approx(1 / 0.95)
    assert result(screened, "A", "cutoff_frequency")["utilization"] == pytest.approx(0.8)


SOUND = by_factors(X, Y, Z, (40, 0.1, 0, 0), modes_used=3)
FAULTS = {
    "mode 2 is missing": without(SOUND, "modes", mode=2),
    "mode 1 is missing": without(SOUND, "modes", mode=1),
    "no row with this tag": SOUND | {"modes": []},
    "the same tag and mode stands": SOUND | {"modes": SOUND["modes"] + SOUND["modes"][-1:]},
    "more modes are used": by_factors(X, Y, (40, 0, 0, 0.95), modes_used=4),
    "mode 5 has a lower frequency": by_factors(X, Y, Z, (40, 0.1, 0, 0), (25, 0, 0.1, 0), modes_used=3),
    "in X comes to more than 1.02": by_factors(X, Y, Z, (40, 0.4, 0, 0), modes_used=3),
    "in Z comes to more than": by_factors(X, Y, (40, 0, 0, 0.3), mass_z_kg=0),
    "mass comes to more than": by_factors((40, 0.95, 0.95, 0.95)),
    "no mass in any direction": by_factors(X, **masses(0, 0, 0)),
    "no masses: give": SOUND | {"modal_models": [{}]},
    "type 0 where": by_factors(X, Y, mass_z_kg=None),
    "go together": by_factors(X, Y, (40, None, 0, 0.95)),
    "mode 4 has neither": by_factors() | {"modes": [*SOUND["modes"][:3], {"mode": 4, "frequency_hz": 40}]},
    "shapes have no masses": SHAPED | {"modal_models": [masses(100, 100, 100)], "node_masses": []},
    "moves node N2": without(SHAPED, "node_masses", node="N2"),
    "mode 2 in mode_shapes lacks node N1": without(SHAPED, "mode_shapes", mode=2, node="N1"),
    "mode 1 in mode_shapes lacks node N2": without(SHAPED, "mode_shapes", node="N2"),
    "mode 3 has no shape": without(SHAPED, "mode_shapes", mode=3) | {"modes": SAME_AS_FACTORS["modes"]},
    "mode 3 has a shape": without(SHAPED, "modes", mode=3),
    "moves no mass": by_shapes(MASS, [*SHAPES, np.zeros((3, 3))], [10, 20, 30, 40]),
    "keep one of the two": SHAPED | {"modes": by_factors((10, 1, 0, 0), (20, 0, 1, 0), (40, 0, 0, 1))["modes"]},
    "the same tag and node stands": SHAPED | {"node_masses": SHAPED["node_masses"] * 2},
    "mode and node stands": SHAPED | {"mode_shapes": SHAPED["mode_shapes"] + SHAPED["mode_shapes"][:1]},
}


def test_each_fault_makes_its_own_model_invalid():
    screened = screen_rows(**together(FAULTS | {"factors": SOUND, "shapes": SHAPED}))
    assert statuses(screened) == dict.fromkeys(FAULTS, "invalid") | {"factors": "pass", "shapes": "pass"}
    for cause in FAULTS:
        assert cause in screened.rejects.filter(tag=cause)["reason"][0]
    files = dict(screened.rejects.select("tag", "source_file").iter_rows())
    assert files["mode 2 is missing"] == files["go together"] != files["more modes are used"] == files["type 0 where"]


@pytest.mark.parametrize(
    ("model", "table"), [(SOUND, "modal_models"), (SOUND, "modes"), (SHAPED, "node_masses"), (SHAPED, "mode_shapes")]
)
def test_no_blank_or_unreal_number_passes(model, table):
    copies = spoiled_copies(model, table, skip=["modes_used"])
    assert statuses(screen_rows(**copies)) == {row["tag"]: "invalid" for row in copies["modal_models"]}


def test_the_order_of_rows_changes_nothing():
    tables = sample.generate(np.random.default_rng(1), 100, 1)
    assert outcome(screen_rows(**tables)) == outcome(screen_rows(**shuffled(tables)))
    irregular = {
        n: pl.DataFrame(rows) for n, rows in together({"A": by_shapes(*solved(np.random.default_rng(1), 20))}).items()
    }
    assert outcome(screen_rows(**irregular)) == outcome(screen_rows(**shuffled(irregular)))
