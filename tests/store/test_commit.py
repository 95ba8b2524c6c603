import hashlib
from datetime import date, timedelta

import duckdb
import pytest

from plantcheck.store.connection import open_store
from plantcheck.store.prune import prune
from tests.plants import Plant, nozzle
from tests.support import example


def test_an_unchanged_component_is_stored_once_and_follows_its_row(tmp_path):
    nozzles = [nozzle("A", 100), nozzle("B", 200), nozzle("C", 300)]
    plant = Plant(tmp_path, nozzles=nozzles)
    plant.run()
    plant.run(nozzles=nozzles[::-1])
    assert plant.value("SELECT count(*) FROM _store.states") == 3
    assert plant.rows("SELECT tag, source_row FROM components ORDER BY tag") == [("A", 4), ("B", 3), ("C", 2)]
    plant.run(nozzles=[nozzle("A", 100, engineer="piping-2"), *nozzles[1:]])
    assert plant.value("SELECT count(*) FROM _store.states") == 4
    assert plant.value("SELECT engineer FROM components WHERE tag = 'A'") == "piping-2"
    assert plant.value("SELECT count(*) FROM results") == 3


def test_a_run_accounts_for_its_files_and_rows(tmp_path):
    plant = Plant(tmp_path, nozzles=[nozzle("A", 100), nozzle("B", None), nozzle("C", 2000)])
    plant.run()
    digest = hashlib.sha256((plant.folder / "nozzles.csv").read_bytes()).hexdigest()
    assert plant.rows("SELECT components, passed, failed, invalid, rows_used, rows_rejected, inputs FROM runs") == [
        (3, 1, 1, 1, 2, 1, [{"source_file": "nozzles.csv", "sha256": digest}])
    ]
    assert plant.value("SELECT started_at <= finished_at FROM runs")


def test_unknown_columns_can_be_queried_whatever_their_names(tmp_path):
    odd = 'x"; DROP TABLE _store.runs; --'
    plant = Plant(tmp_path, nozzles=[nozzle("A'", 100, drawing="0012", **{odd: "text"})])
    plant.run()
    plant.run(nozzles=[nozzle("A'", 100, Drawing="0013", revision="B", **{odd: "text"})])
    quoted = odd.replace('"', '""')
    assert plant.rows(f'SELECT tag, drawing, revision, "{quoted}" FROM nozzles') == [("A'", "0013", "B", "text")]


def test_a_table_may_have_more_than_a_thousand_columns(tmp_path):
    plant = Plant(tmp_path, nozzles=[nozzle("A", 100, **{f"own{number}": "x" for number in range(1010)})])
    plant.run()
    assert plant.rows("SELECT own0, own1009 FROM nozzles") == [("x", "x")]


def test_any_client_can_read_every_view_and_its_comments(tmp_path):
    plant = Plant(tmp_path, supports=example("supports", "supports"))
    plant.run()
    moved = plant.db.rename(tmp_path / "another name.duckdb")
    with duckdb.connect(moved, read_only=True) as client:
        views = client.sql("SELECT view_name, comment FROM duckdb_views() WHERE schema_name = 'main' AND NOT internal")
        for view, comment in views.fetchall():
            assert comment, view
            client.sql(f"FROM {view}").fetchall()
        bare = "SELECT column_name FROM duckdb_columns() WHERE comment IS NULL AND schema_name = 'main'"
        assert not client.sql(f"{bare} AND table_name IN ('components', 'results', 'runs', 'supports')").fetchall()


@pytest.mark.parametrize("name", ["store.duckdb", "main.db", "工場 #1?.duckdb", "plant.csv", "plant"])
def test_the_store_may_have_any_name(tmp_path, name):
    plant = Plant(tmp_path, nozzles=[nozzle("A", 100)])
    plant.db = tmp_path / "stores" / name
    plant.run()
    plant.run()
    assert plant.rows("SELECT run_id, tag FROM components") == [(2, "A")]


def waiver(tag, highest, days):
    return {
        "kind": "nozzle", "tag": tag, "check_name": "fx", "max_utilization": highest, "reason": "Vendor's letter",
        "approver": "static-1", "expires": str(date.today() + timedelta(days)),
    }  # fmt: skip


def test_a_waiver_takes_work_off_the_list_while_it_holds_and_alters_no_status(tmp_path):
    waivers = [waiver("held", 1.2, 1), waiver("expired", 1.3, -1), waiver("passed", 1.1, 9), waiver("typo", 2, 9)]
    waivers.append(waiver("faulty", 1.3, 9) | {"approver": None})
    tags = ("held", "expired", "passed", "faulty")
    plant = Plant(tmp_path, nozzles=[nozzle(tag, 1200) for tag in tags], waivers=waivers)
    summary = plant.run()
    assert plant.rows("SELECT tag FROM open_work ORDER BY tag") == [("expired",), ("faulty",), ("passed",)]
    assert plant.rows("SELECT DISTINCT status FROM components") == [("fail",)]
    assert plant.value("SELECT count(*) FROM exceedances") == 4
    assert any("nozzle typo fx" in warning for warning in summary.warnings)


def test_an_item_whose_waiver_has_lapsed_is_new_work(tmp_path):
    plant = Plant(tmp_path, nozzles=[nozzle("A", 1200), nozzle("B", 1200)], waivers=[waiver("A", 1.25, 9)])
    plant.run()
    plant.run(nozzles=[nozzle("A", 1300), nozzle("B", 1400)])
    assert plant.rows("SELECT tag, is_new FROM open_work") == [("A", True), ("B", False)]
    plant.run()
    assert plant.rows("SELECT tag, is_new FROM open_work") == [("B", False), ("A", False)]


def test_pruning_keeps_what_the_later_runs_share(tmp_path):
    plant = Plant(tmp_path)
    for fx in (100, 200, 300, 400):
        plant.run(nozzles=[nozzle("fixed", 1500), nozzle("moving", fx)])
    latest = plant.rows("FROM results ORDER BY tag")
    with open_store(plant.db, write=True) as store:
        assert prune(store, keep_runs=1, keep_days=1) == []
        assert prune(store, keep_runs=1, keep_days=None) == [1, 2]
    assert plant.rows("FROM results ORDER BY tag") == latest
    assert (
        plant.value("SELECT count(*) FROM _store.results")
        == plant.value("SELECT count(*) FROM _store.input_nozzles")
        == 3
    )
    assert plant.run().run_id == 5
    assert plant.rows("SELECT tag, is_new FROM exceedances") == [("fixed", False)]
