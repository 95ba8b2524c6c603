"""Everything that a run writes into its output folder."""

from pathlib import Path

from plantcheck.calc.expr import Language
from plantcheck.report.csv_files import write_csv
from plantcheck.store.session import Store


def write_outputs(
    store: Store, run_id: int, out: Path, language: Language, *, report: bool
) -> tuple[list[Path], list[str]]:
    """Write the outputs of the latest run, or of a scenario. Gives the paths worth naming, and any warnings."""
    written = []
    for view in ("exceedances", "rejects"):
        written.append(out / f"{view}.csv")
        write_csv([store.query(f"FROM {view}")], written[-1])
    return written, []
