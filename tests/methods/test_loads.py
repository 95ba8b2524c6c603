import numpy as np
import polars as pl
import pytest

from plantcheck.calc import CASE, ID, Column, Table, Text
from plantcheck.methods.common import TAG
from plantcheck.methods.loads import COMBINATION_SET, COMBINATIONS, LOAD_CASE, Force, Loads
from tests.methods.stepwise import as_read, outcome, shuffled, spoiled_copies, statuses
from tests.support import component, example, result, screen_rows

IN_ROW = ("normal_vertical_n", "normal_horizontal_n", "seismic_vertical_n", "seismic_horizontal_n")
T1, _, M2 = example("supports", "supports").to_dicts()
# With shear areas of 1 and 2 mm², beam_shear shows |P| and column_shear shows Q.
GAUGE = {name: cell for name, cell in T1.items() if not name.startswith(("plate", "bolt", "embedment", "concrete"))}
GAUGE |= dict.fromkeys(IN_ROW) | {"beam_shear_area_mm2": 1, "column_shear_area_mm2": 2}
SS = {"G": 50, "S": 7, "K_NS": 10, "K_EW": -20, "K_V": -15, "W_NS": 3, "W_EW": 1}


def case(name, vertical, horizontal=0, kind=None, **more):
    return {"load_case": name, "case_type": kind, "vertical_n": vertical, "horizontal_n": horizontal} | more


def normal(name, vertical, horizontal=0, **more):
    return case(name, vertical, horizontal, "normal", **more)


def seismic(name, vertical, horizontal=0, **more):
    return case(name, vertical, horizontal, "seismic", **more)


def term(*cells):
    return dict(zip((column.name for column in COMBINATIONS.columns), cells, strict=True))


SETS = [
    term("own", "quake", "E1", 1, True),
    term("own", "quake", "E2", 1, True),
    term("own", "service", "D", 1.2, False),
    term("own", "service", "L", -0.5, False),
    term("repeated", "A", "D", 1, False),
    term("repeated", "A", "D", 1, False),
    term("blank", "A", "D", 1, False),
    term("blank", "B", "D", None, False),
]
OWN = [case("E1", 10, -10), case("E2", -10, 10), case("D", 10, 30), case("L", 4, 8)]
PAIR = [normal("W", 40, 2), seismic("E", 10, 20)]


def in_set(name):
    return {"combination_set": name}


def screen_supports(supports, combinations=SETS, settings=None):
    """`supports` maps each tag to its changes from the gauge, and its load cases."""
    return screen_rows(
        supports=[GAUGE | changes | {"tag": tag} for tag, (changes, _) in supports.items()],
        support_loads=[row | {"tag": tag} for tag, (_, cases) in supports.items() for row in cases],
        combinations=combinations,
        settings=settings,
    )


def governing(screened, tag):
    """The largest |P| and Q, each with its case."""
    rows = (result(screened, tag, check) for check in ("beam_shear", "column_shear"))
    return [(pytest.approx(row["demand"]), row["load_case"]) for row in rows]


@pytest.fixture(scope="module")
def screened():
    listed = M2 | dict.fromkeys(IN_ROW)
    return screen_supports(
        {
            "pairs": ({}, [normal("W1", 40, 1), normal("W2", -45, -6), seismic("X", -3, 20), seismic("Y", 9, -5)]),
            "calm": ({}, [normal("W1", 40, 1), normal("W2", 30, -6)]),
            "own": (in_set("own"), OWN),
            "spare": (in_set("own"), [*OWN, case("T", 99, 99)]),
            "ss": (in_set("ss"), [case(name, value, value if name != "G" else -9) for name, value in SS.items()]),
            "in row": (M2, []),
            "listed": (listed, [normal("W", 40_000, -1000), seismic("E", -24_000, 48_000)]),
            "at 5%": ({}, [normal("W", 90, out_of_plane_n=-2), seismic("E", 10, 20, out_of_plane_n=3)]),
            "sideways": ({}, [normal("W", 90, out_of_plane_n=-2.1), seismic("E", 10, 20, out_of_plane_n=3)]),
            "small moment": ({}, [normal("W", 90, moment_nm=1.2), seismic("E", 10, 20)]),
            "twisted": ({}, [normal("W", 90, moment_nm=1.3), seismic("E", 10, 20)]),
            "only sideways": ({}, [normal("W", 0, out_of_plane_n=1), seismic("E", 0)]),
            "sideways in a set": (in_set("own"), [row | {"out_of_plane_n": 0.1 * row["vertical_n"]} for row in OWN]),
        }
    )


def test_every_normal_case_is_paired_with_every_seismic_one(screened):
    assert governing(screened, "pairs") == [(45 + 9, "W2+Y"), (6 + 20, "W2+X")]


def test_normal_cases_alone_are_checked_as_they_stand_with_a_note(screened):
    assert governing(screened, "calm") == [(40, "W1"), (6, "W2")]
    assert "no seismic load case" in component(screened, "calm")["notes"]


def test_plus_and_minus_ten_in_two_reversible_cases_give_twenty(screened):
    assert governing(screened, "own") == [(20, "quake"), (1.2 * 30 - 0.5 * 8, "service")]


def test_a_case_that_no_combination_uses_is_noted(screened):
    assert governing(screened, "spare")[0] == (20, "quake")
    assert "no combination uses the load case T" in component(screened, "spare")["notes"]


def test_the_built_in_set(screened):
    assert governing(screened, "ss") == [
        (57 + 20 + 0.4 * 15 + 1, "G+S+K_EW+0.4K_V+W_EW"),
        (abs(-9 + 7) + 20 + 0.4 * 15 + 1, "G+S+K_EW+0.4K_V+W_EW"),
    ]


def test_listed_loads_give_the_results_of_the_same_loads_in_the_row(screened):
    typed, listed = (
        screened.results.filter(tag=tag).sort("check_name", "basis").select("check_name", "basis", "utilization")
        for tag in ("in row", "listed")
    )
    assert typed.height > 14
    assert typed.rows() == listed.rows()


def test_loads_out_of_the_plane_are_stated_and_beyond_five_percent_need_review(screened):
    within, beyond = ("at 5%", "small moment"), ("sideways", "twisted", "only sideways", "sideways in a set")
    assert (dict.fromkeys(within, "pass") | dict.fromkeys(beyond, "review")).items() <= statuses(screened).items()
    assert "a force of 5 N" in component(screened, "at 5%")["notes"]
    assert "a moment of 1.2 N·m" in component(screened, "small moment")["notes"]
    assert "neglected" not in component(screened, "pairs")["notes"]


def test_the_tolerated_share_is_a_setting():
    supports = {"A": ({}, [normal("W", 100, out_of_plane_n=9)]), "B": ({}, [normal("W", 100, out_of_plane_n=11)])}
    screened = screen_supports(supports, settings={"limits": {"out_of_plane_ratio": 0.1}})
    assert statuses(screened) == {"A": "pass", "B": "review"}


FAULTS = {
    "missing load case E2, L": (in_set("own"), [OWN[0], OWN[2]]),
    "missing load case W_EW": (in_set("ss"), [case(name, 1) for name in list(SS)[:-1]]),
    "no combination set is named onw": (in_set("onw"), OWN),
    "the set repeated cannot be used": (in_set("repeated"), OWN),
    "the set blank cannot be used": (in_set("blank"), OWN),
    "stands 2 times": ({}, [*PAIR, PAIR[1]]),
    "horizontal_n: is blank": ({}, [*PAIR, seismic("E2", 1, None)]),
    "load_case: is blank": ({}, [*PAIR, seismic(None, 1)]),
    "vertical_n: is blank": (in_set("own"), [*OWN, case("unused", None)]),
    "has no case_type": ({}, [*PAIR, case("E2", 1)]),
    "no normal case": ({}, PAIR[1:]),
    "no loads": ({}, []),
    "both in the row and in support_loads": (dict.fromkeys(IN_ROW, 1), PAIR),
    "the loads stand in the row": (dict.fromkeys(IN_ROW, 1) | in_set("ss"), []),
}


def test_a_missing_rejected_or_repeated_case_makes_the_component_invalid():
    screened = screen_supports(FAULTS | {"pair": ({}, PAIR), "own": (in_set("own"), OWN)})
    assert statuses(screened) == dict.fromkeys(FAULTS, "invalid") | {"pair": "pass", "own": "pass"}
    for cause in FAULTS:
        assert cause in component(screened, cause)["notes"]
    assert set(screened.results["tag"]) == {"pair", "own"}


def test_a_term_that_names_no_set_spoils_every_set():
    supports = {"own": (in_set("own"), OWN), "pair": ({}, PAIR)}
    screened = screen_supports(supports, [*SETS[:4], term(None, "quake", "D", 1, False)])
    assert statuses(screened) == {"own": "invalid", "pair": "pass"}


def test_the_plant_may_replace_the_built_in_set():
    screened = screen_supports({"A": (in_set("ss"), [case("G", 10, 1)])}, [term("ss", "twice", "G", 2, False)])
    assert governing(screened, "A") == [(20, "twice"), (2, "twice")]


def test_a_set_is_found_in_any_letter_case_and_width():
    cases = [case(name, value) for name, value in SS.items()]
    supports = {name: (in_set(name), cases) for name in ("ss", "SS", "Ｓｓ")} | {"own": (in_set("OWN"), OWN)}
    screened = screen_supports(supports, SETS)
    assert governing(screened, "SS") == governing(screened, "Ｓｓ") == governing(screened, "ss")
    assert governing(screened, "own")[0] == (20, "quake")
    replaced = screen_supports({"A": (in_set("ss"), cases)}, [term("SS", "twice", "G", 2, False)])
    assert governing(replaced, "A")[0] == (100, "twice")


@pytest.mark.parametrize(("set_name", "combination"), [("Own", "quake"), ("own", "Quake")])
def test_a_term_under_another_spelling_is_not_lost(set_name, combination):
    screened = screen_supports({"A": (in_set("own"), OWN)}, [*SETS[:4], term(set_name, combination, "D", 1, False)])
    assert statuses(screened) == {"A": "invalid"}
    assert "spell them alike" in component(screened, "A")["notes"]


def test_a_case_whose_tag_is_spelt_almost_alike_is_not_lost():
    tags = ("PS-1", "PS-2", "PS-3")
    cases = [PAIR[0] | {"tag": tag} for tag in tags] + [PAIR[1] | {"tag": tag} for tag in ("ps 1", "ＰＳ２", "PS-03")]
    screened = screen_rows(supports=[GAUGE | {"tag": tag} for tag in tags], support_loads=cases)
    found = {tag: status == "invalid" for tag, status in statuses(screened).items()}
    assert found == {"PS-1": True, "PS-2": True, "PS-3": False}


def test_no_blank_or_unreal_load_passes():
    cases = [row | {"out_of_plane_n": 0, "moment_nm": 0} for row in PAIR]
    copies = spoiled_copies(
        {"supports": [GAUGE], "support_loads": cases}, "support_loads", skip=["out_of_plane_n", "moment_nm"]
    )
    assert statuses(screen_rows(**copies)) == {row["tag"]: "invalid" for row in copies["supports"]}


def test_the_order_of_rows_changes_nothing():
    rng = np.random.default_rng(1)
    tags = [f"S{number}" for number in range(300)]
    tables = {
        "supports": pl.DataFrame([GAUGE | {"tag": tag} | in_set("ss") for tag in tags]),
        "support_loads": pl.DataFrame(
            [case(name, *rng.normal(0, 30, 2)) | {"tag": tag} for tag in tags for name in SS]
        ),
    }
    assert outcome(screen_rows(**tables)) == outcome(screen_rows(**shuffled(tables)))


def test_without_pairing_each_case_stands_alone_and_a_set_gives_both_parts():
    force = Column("f_n", "F", "Force", "力")
    own = Table("own", Text("", ""), (TAG, force, COMBINATION_SET), (TAG,))
    long = Table("long", Text("", ""), (TAG, LOAD_CASE, force), (TAG, LOAD_CASE))
    components = [{"tag": "row", "f_n": 5}, {"tag": "cases"}, {"tag": "ss", "combination_set": "ss"}]
    cases = [("cases", "B", -2), ("cases", "A", 1), *(("ss", name, value) for name, value in SS.items())]
    tables = {
        "long": as_read(long, [dict(zip(long.by_name, row, strict=True)) for row in cases]),
        "combinations": COMBINATIONS.empty(),
    }
    rows = Loads(long, [Force.of(force)], [force]).rows(as_read(own, components).with_row_index(ID), tables)
    assert rows.select("tag", CASE.name, "f_n", "f_n.swing").rows() == [
        ("row", None, 5, None),
        ("cases", "A", 1, 0),
        ("cases", "B", -2, 0),
        ("ss", "G+S+0.4K_EW+K_V+W_EW", 57, 0.4 * 20 + 15 + 1),
        ("ss", "G+S+0.4K_NS+K_V+W_NS", 57, 0.4 * 10 + 15 + 3),
        ("ss", "G+S+K_EW+0.4K_V+W_EW", 57, 20 + 0.4 * 15 + 1),
        ("ss", "G+S+K_NS+0.4K_V+W_NS", 57, 10 + 0.4 * 15 + 3),
    ]
