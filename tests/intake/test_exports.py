"""The exports here are synthetic, written to the layouts of the real ones."""

import re
import shlex
import shutil

import pytest

import plantcheck
from plantcheck.calc import FAULT
from plantcheck.errors import InputError
from tests.intake.files import as_csv, read, workbook, write
from tests.support import ROOT, cli, component, example

LBF, FOOT = 4.4482216152605, 0.3048
CASES = {1: ("OPE", "W+T1+P1"), 2: ("SUS", "W+P1"), 3: ("OCC", "U1")}
LOADS = {
    10: {1: (100, -2000, 300, 40, -50, 60), 2: (10, -1900, 30, 4, -5, 6), 3: (500, 600, 700, 80, 90, 100)},
    20: {1: (900, -21000, 0, 0, 0, 0), 2: (500, -20000, 30, 3, 4, 12), 3: (24000, 12000, 40, 0, 0, 0)},
    30: {1: (1, -1, 1, 0, 0, 0), 2: (1, -1, 1, 0, 0, 0), 3: (1, 1, 1, 0, 0, 0)},
}
PLANT = {"nozzles.csv": "tag,method,node\nN,limits,10\n", "supports.csv": "tag,node,plane_axis\nS,20,X\n"}
CHOICE = {"vertical_axis": "Y", "cases": ["OPE"], "normal_cases": ["SUS"], "seismic_cases": ["OCC"]}
TABLE_HEAD = (
    "JOBNAME,ISSUE_NO,UPDATE_TIME,NODE,NODE_NAME,LCASE_NUM,CASE,LCASE_NAME,FX,FY,FZ,RESULTANTF,FUNITS,MX,MY,MZ,"
    "RESULTANTM,MUNITS,TYPE,RES_TAG,RES_GUID"
)
AUTOPIPE_HEAD = (
    "Point_Name,Soil_Point,Restraint_Type,Load_Combination,Tag_No,Support_ID,Forces_X,Forces_Y,Forces_Z,"
    "Resultant_Forces,Moments_X,Moments_Y,Moments_Z,Resultant_Moments,Connected_To"
)


def in_units(loads, us):
    return [[value / LBF if us else value for value in loads[:3]], [v / LBF / FOOT if us else v for v in loads[3:]]]


def table(loads=LOADS, us=False, job="JOB-1", time="2026-03-01 09:00:00", kind="Rigid ANC"):
    rows = [TABLE_HEAD.split(",")]
    for node, cases in loads.items():
        for number, values in cases.items():
            forces, moments = in_units(values, us)
            case = "CASE {} ({}) {}".format(number, *CASES[number])
            rows.append([job, 1, time, node, "", number, case, f"L{number}", *forces, 0, "lb." if us else "N.",
                         *moments, 0, "ft.lb." if us else "N.m..", kind, "", ""])  # fmt: skip
    return rows


def summary(loads=LOADS, us=False, kind="TYPE=Rigid ANC;", local=False):
    force, moment = ("lb.", "ft.lb.") if us else ("N.", "N.m.")
    names = [f"{a}{b} {unit}" for a, unit in (("F", force), ("M", moment), ("D", "mm.")) for b in "XYZ"]
    rows = [["CAESAR II"], ["Job Name: JOB-1"], ["RESTRAINT SUMMARY EXTENDED REPORT: Loads On Restraints"], []]
    rows += [["CASE {} ({}) {}".format(number, *case)] for number, case in CASES.items()]
    for node, cases in loads.items():
        rows += [[], ["Node", "Load Case", *(name.lower() if local else name for name in names)], [node, "", kind]]
        for number, values in cases.items():
            forces, moments = in_units(values, us)
            rows.append(["", f"  {number}({CASES[number][0]})", *forces, *moments, 0.1, 0, 0])
        rows.append(["", "MAX", *["-99999/L2"] * 9])
    return rows


def autopipe(loads=LOADS, us=False):
    force, moment = ("lbf", "ft-lb") if us else ("N", "N-m")
    rows = [["Restraint_Loads"], AUTOPIPE_HEAD.split(","), [], [*[" "] * 6, *[force] * 4, *[moment] * 4, " "]]
    for node, cases in loads.items():
        for number, values in cases.items():
            forces, moments = in_units(values, us)
            rows.append([node, " ", "Anchor", CASES[number][0] + "{1}", " ", " ", *forces, 0, *moments, 0, "Ground"])
    return rows


def fed(folder, *exports, choice=CHOICE, plant=PLANT):
    files = {f"run{number}.csv": as_csv(rows) for number, rows in enumerate(exports)}
    return read(write(folder, plant | files), {"exports": choice})


def nozzle(found):
    assert found.nozzle_loads[FAULT].drop_nulls().to_list() == []
    return found.nozzle_loads.select("^[fm]._nm?$").rows()


def fault(found, name="nozzle_loads"):
    assert found.rejects.height
    return getattr(found, name)[FAULT].drop_nulls()[0]


@pytest.mark.parametrize("layout", [table, summary, autopipe])
@pytest.mark.parametrize("us", [False, True], ids=["SI", "US"])
@pytest.mark.parametrize("as_sheet", [False, True], ids=["csv", "sheet"])
def test_each_layout_feeds_nozzles_and_supports(tmp_path, layout, us, as_sheet):
    rows = layout(us=us)
    export = {"a.xlsx": workbook(Sheet1=rows)} if as_sheet else {"stress/a.csv": as_csv(rows)}
    found = read(write(tmp_path, PLANT | export), {"exports": CHOICE})
    assert nozzle(found) == [pytest.approx(LOADS[10][1])]
    support = found.support_loads.sort("case_type")
    assert support["case_type"].to_list() == ["normal", "seismic"]
    assert support.select("vertical_n", "horizontal_n", "out_of_plane_n", "moment_nm").rows() == [
        pytest.approx((20000, 500, 30, 13)),
        pytest.approx((-12000, 24000, 40, 0)),
    ]
    assert found.rejects.is_empty()
    assert "nodes that no component names (1): 30" in found.warnings[0]
    assert "does not choose for supports (1)" in found.warnings[1]
    assert "does not choose for nozzles (2)" in found.warnings[2]
    assert sum(reading.rows + reading.skipped for reading in found.readings if reading.export) + 1 == len(rows)


def test_without_settings_every_case_counts_for_a_nozzle_and_a_support_is_invalid(tmp_path):
    found = fed(tmp_path, summary(), choice={})
    assert found.nozzle_loads["load_case"].to_list() == ["CASE 1 (OPE) W+T1+P1", "CASE 2 (SUS) W+P1", "CASE 3 (OCC) U1"]
    assert "vertical_axis" in fault(found, "support_loads")
    assert "normal_cases" in fault(fed(tmp_path, summary(), choice={"vertical_axis": "Y"}), "support_loads")


@pytest.mark.parametrize("axis", ["", "Y"])
def test_a_support_needs_a_horizontal_plane_axis(tmp_path, axis):
    found = fed(tmp_path, table(), plant={"supports.csv": f"tag,node,plane_axis\nS,20,{axis}\n"})
    assert "plane_axis" in fault(found, "support_loads")


@pytest.mark.parametrize(
    ("early", "late"),
    [("2026-03-01 09:00:00", "2026-03-01 10:00:00"), ("9/30/2026 11:00:00 AM", "10/1/2026 1:00:00 PM"),
     ("2026/9/30 9:00", "2026/10/1 8:00"), ("30-Sep-26", "01-Oct-26"), ("46000.75", "46001")],
)  # fmt: skip
def test_the_latest_run_of_a_job_stands(tmp_path, early, late):
    old = table({10: {1: (9, 9, 9, 9, 9, 9)}, 20: LOADS[20]}, time=early)
    found = fed(tmp_path, table({10: LOADS[10]}, time=late) + old[1:], old)
    assert nozzle(found) == [LOADS[10][1]]
    assert not hasattr(found, "support_loads")


def test_runs_that_cannot_be_ordered_are_refused(tmp_path):
    with pytest.raises(InputError, match="cannot tell the latest run"):
        fed(tmp_path, table(time="1/2/2026 9:00") + table(time="2/1/2026 9:00")[1:])


def test_a_node_in_two_models_needs_its_model(tmp_path):
    both = table() + table({10: {1: (7, 7, 7, 7, 7, 7)}}, job="C:\\work\\JOB-2.C2", us=True)[1:]
    assert "several models" in fault(fed(tmp_path, both))
    found = fed(tmp_path, both, plant={"nozzles.csv": "tag,node,model\nN,10,job-2\n"})
    assert nozzle(found) == [pytest.approx([7] * 6)]


def test_a_displacements_reaction_is_no_support(tmp_path):
    found = fed(tmp_path, summary(kind="Displ. Reaction"))
    assert "Displ. Reaction" in fault(found, "support_loads")
    assert nozzle(found) == [LOADS[10][1]]
    beside = fed(tmp_path, summary() + summary({20: LOADS[30]}, kind="TYPE=Displ. Reaction")[7:])
    assert sorted(beside.support_loads["vertical_n"]) == [-12000, 20000]


def test_local_axes_are_never_taken_for_global(tmp_path):
    assert "local axes" in fault(fed(tmp_path, summary(local=True)))
    assert nozzle(fed(tmp_path, summary() + summary({10: LOADS[30]}, local=True)[7:])) == [LOADS[10][1]]


def test_forces_within_the_pipe_are_not_read(tmp_path):
    found = fed(tmp_path, [["Forces_Moments"], *autopipe()[1:]])
    assert not hasattr(found, "nozzle_loads")
    assert "other signs" in found.warnings[0]


def test_restraints_at_one_node_add_up_but_a_repeat_is_a_fault(tmp_path):
    found = fed(tmp_path, table() + table({10: LOADS[10]}, kind="Rigid GUI")[1:])
    assert nozzle(found) == [tuple(2 * value for value in LOADS[10][1])]
    assert "more than once" in fault(fed(tmp_path, table() + table()[1:]))


@pytest.mark.parametrize(
    ("position", "cell", "cause"),
    [(8, "****", "not a number"), (9, "", "blank"), (12, "stone", "unknown unit"), (17, "N.", "unknown unit"),
     (3, "", "any node"), (6, "", "names no case"), (2, "", "UPDATE_TIME"), (slice(9, 10), [], "20 fields")],
)  # fmt: skip
def test_a_bad_row_spoils_its_component(tmp_path, position, cell, cause):
    rows = table()
    rows[1][position] = cell
    assert cause in fault(fed(tmp_path, rows))


def test_a_chosen_case_that_a_node_or_a_model_lacks_is_a_fault(tmp_path):
    assert "no row of CASE 3" in fault(fed(tmp_path, table(LOADS | {20: {2: LOADS[20][2]}})), "support_loads")
    apart = table({10: LOADS[10]}) + table({20: {2: LOADS[20][2]}}, job="JOB-2")[1:]
    assert "none of the seismic_cases" in fault(fed(tmp_path, apart), "support_loads")


@pytest.mark.parametrize("pattern", [1, "L1", "case 1", "W+T1+P1", "*T1*"])
def test_ways_to_name_a_case(tmp_path, pattern):
    assert nozzle(fed(tmp_path, summary(), choice={"cases": [pattern]})) == [LOADS[10][1]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"cases": ["OPF"]}, "no export has the case OPF"), ({"seismic_cases": [2]}, "both"),
     ({"axes": "X,Z,Y"}, "left-handed"), ({"axes": "X,X,Y"}, "once")],
)  # fmt: skip
def test_a_slip_in_the_settings_is_refused(tmp_path, change, cause):
    with pytest.raises(InputError, match=cause):
        fed(tmp_path, table(), choice=CHOICE | change)


def test_a_model_in_other_axes_gives_the_same_loads(tmp_path):
    z_up = {n: {c: (v[0], -v[2], v[1], v[3], -v[5], v[4]) for c, v in cases.items()} for n, cases in LOADS.items()}
    turned = fed(tmp_path, table(z_up), choice=CHOICE | {"models": {"JOB-*": {"axes": "+X,+Z,-Y"}}})
    plain = fed(tmp_path, table())
    assert turned.nozzle_loads.equals(plain.nozzle_loads)
    assert turned.support_loads.equals(plain.support_loads)


def test_cases_take_the_names_that_a_combination_set_uses(tmp_path):
    plant = {"supports.csv": "tag,node,plane_axis,combination_set\nS,20,X,own\n"}
    found = fed(
        tmp_path, table(), plant=plant, choice={"vertical_axis": "Y", "cases": [], "names": {"G": 2, "K": "U1"}}
    )
    assert found.support_loads.select("load_case", "vertical_n").rows() == [("G", 20000), ("K", -12000)]


def test_from_an_export_to_verdicts(tmp_path):
    published = example("supports", "supports").filter(tag="PS-T1")
    bare = published.drop("^(normal|seismic)_.*$").to_dicts()[0]
    supports = [bare | {"tag": tag, "node": node, "plane_axis": axis}
                for tag, node, axis in (("PS-T1", 20, "X"), ("across", 20, "Z"), ("nowhere", 99, "X"))]  # fmt: skip
    write(
        tmp_path, {"supports.csv": as_csv([supports[0], *(row.values() for row in supports)]), "a.csv": as_csv(table())}
    )
    screened = plantcheck.screen(tmp_path, settings={"exports": CHOICE})
    typed = component(plantcheck.screen({"supports": published}), "PS-T1")
    assert component(screened, "PS-T1")["utilization"] == pytest.approx(typed["utilization"])
    assert component(screened, "PS-T1")["notes"]
    assert component(screened, "across")["status"] == "review"
    assert component(screened, "nowhere")["status"] == "invalid"


def test_the_guide_works_as_written(tmp_path):
    page, guide = (ROOT / "docs" / "exports.md").read_text(encoding="utf-8"), ROOT / "data" / "export-guide"
    shutil.copytree(guide, tmp_path / "data" / "export-guide")
    blocks = {kind: re.findall(rf"```{kind}\n(.*?)```", page, re.DOTALL) for kind in ("sh", "toml", "csv")}
    printed = [cli(*shlex.split(line)[1:], cwd=tmp_path).stdout for line in "".join(blocks["sh"]).splitlines()]
    assert "No faults" in printed[0]
    assert printed[-1].splitlines() == blocks["csv"][-1].splitlines()
    assert blocks["toml"][0] in (guide / "plant.toml").read_text(encoding="utf-8")
    assert (tmp_path / "out" / "exceedances.csv").is_file()


def test_single_loads_among_combinations_are_pointed_out(tmp_path):
    assert any("name the combinations in cases" in text for text in fed(tmp_path, autopipe(), choice={}).warnings)
    assert not any("name the combinations" in text for text in fed(tmp_path, autopipe()).warnings)


def test_the_missing_choice_of_cases_is_shown_as_it_would_be_typed(tmp_path):
    found = fed(tmp_path, table(), choice={"vertical_axis": "Y"})
    assert 'normal_cases = ["OPE"] and seismic_cases = ["OCC"]' in fault(found, "support_loads")


def test_one_workbook_with_an_export_and_a_sheet_of_any_name(tmp_path):
    nozzles = [("tag", "method", "node"), ("N", "limits", 10)]
    write(tmp_path, {"plant.xlsx": workbook(Sheet1=nozzles, Restraint_Loads=autopipe())})
    assert read(tmp_path / "plant.xlsx", {"exports": {"cases": ["OPE"]}}).nozzle_loads["tag"].to_list() == ["N"]
