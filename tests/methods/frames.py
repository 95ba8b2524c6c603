"""What the tests of the frame methods share."""

import polars as pl
import pytest

from tests.support import EXAMPLES, component, example, result, screen_rows


def published(table, tag):
    return example("frames", table).filter(tag=tag).row(0, named=True)


def variants(base, **changes):
    """A row for each keyword, which is its tag: `base` with those changes."""
    return [base | change | {"tag": tag} for tag, change in changes.items()]


def assert_printed_values(kind, table):
    screened = screen_rows(**{table: example("frames", table)})
    expected = pl.read_csv(EXAMPLES / "frames" / "expected.csv").filter(kind=kind).to_dicts()
    assert expected
    for row in expected:
        found = result(screened, row["tag"], row["check_name"], row["basis"])[row["field"]]
        assert found == pytest.approx(row["value"], abs=row["tolerance"]), row
    assert set(screened.components["status"]) == {"pass"}


def assert_refused(table, base, faults, **others):
    """Each of `faults` is a change to `base` and the column at which it must be rejected."""
    rows = variants(base, sound={}, **{tag: change for tag, (change, _) in faults.items()})
    screened = screen_rows(**{table: rows}, **others)
    assert set(screened.rejects["tag"]) == set(faults)
    for tag, (_, column) in faults.items():
        assert column in screened.rejects.filter(tag=tag)["column_name"].to_list(), tag
        if not screened.components.is_empty():
            assert component(screened, tag)["status"] == "invalid"


def statuses(screened):
    return dict(screened.components.select("tag", "status").rows())
