"""What the store knows of scenarios: the run to compare one with, and the overrides that came to nothing."""

import json

from plantcheck.store.record import RunRecord
from plantcheck.store.session import Store

BASELINE = " (baseline)"
"""Ends the name under which the plant as it stands is kept, where no run shows it."""
_LISTED = 5


def same_run(store: Store, record: RunRecord, scenario: str) -> str | None:
    """The token of the latest run, or of the scenario's baseline, if it had these very files and settings."""
    settings = json.dumps(record.context.settings.values, ensure_ascii=False, default=str)
    files = {(entry.file, entry.table, entry.sha256) for entry in record.facts.files}
    runs = store.rows(
        "SELECT run_id, token FROM _store.runs WHERE (run_id = ? OR scenario = ?) AND version = ? AND settings = ?"
        " ORDER BY scenario NULLS FIRST",
        [store.latest_run(), scenario + BASELINE, record.facts.version, settings],
    )
    query = "SELECT source_file, table_name, sha256 FROM _store.files WHERE run_id = ? AND sha256 IS NOT NULL"
    return next((token for run_id, token in runs if set(store.rows(query, [run_id])) == files), None)


def superseded(store: Store, scenario: str, run_id: int, baseline: int | None) -> list[int]:
    """Earlier runs of this scenario, and a baseline that it no longer needs."""
    runs = store.rows("SELECT run_id FROM _store.runs WHERE scenario IN (?, ?)", [scenario, scenario + BASELINE])
    return [run for (run,) in runs if run not in (run_id, baseline)]


def unmoved(store: Store, baseline: int, run_id: int) -> list[str]:
    """A warning of the components whose inputs differ from the baseline's, and whose results do not."""
    tags = store.query(
        "WITH alone AS ("
        "  SELECT state_id FROM _store.placements WHERE run_id IN (?, ?) GROUP BY state_id HAVING count(*) = 1"
        "), digests AS ("
        "  SELECT kind, tag, status, bit_xor(hash(check_id, demand, capacity)) AS digest"
        "  FROM _store.results SEMI JOIN alone USING (state_id) JOIN _store.states USING (state_id)"
        "  GROUP BY state_id, kind, tag, status"
        ") SELECT tag FROM digests GROUP BY kind, tag, status, digest HAVING count(*) = 2 ORDER BY kind, tag",
        [baseline, run_id],
    )["tag"]
    more = f" and {len(tags) - _LISTED:,} more" if len(tags) > _LISTED else ""
    text = "these components are overridden, but none of their results depends on what changed"
    return [f"{text}: {', '.join(tags.head(_LISTED))}{more}"] if len(tags) else []
