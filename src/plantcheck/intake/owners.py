"""Giving every row of a detail table its component, so that none is checked on the rows that happen to remain."""

import polars as pl

from plantcheck.calc import FAULT, ROW
from plantcheck.methods.common import TAG

_DITTO = ("〃", "同上", "同", "″", '"', "↑", "ditto")
_LOST = "_lost"


class Owners:
    """Follows one file from block to block. `tags` are the hashes of the tags of the components that exist."""

    def __init__(self, tags: pl.Series) -> None:
        self._tags = tags.implode()
        self._above: str | None = None
        self._open_row: int | None = None
        self.inherited = 0

    def assign(self, frame: pl.DataFrame, lines: pl.Series | None, unreadable: pl.Series) -> pl.DataFrame:
        """`lines` has the text of each ragged row. The tag cells at the places `unreadable` held errors."""
        tag = pl.col(TAG.name)
        tags = frame.select(pl.when(~tag.is_in(_DITTO)).then(tag)).to_series()
        lost = pl.repeat(False, frame.height, eager=True).scatter(unreadable, True)
        if lines is not None and len(places := lines.is_not_null().arg_true()):
            found = self._search(tags[places], lines[places])
            tags, lost = tags.scatter(places, found), lost.scatter(places, found.is_null())
        if not tags.null_count() and self._open_row is None:
            self._above = tags[-1]
            return frame.with_columns(tags)
        frame = frame.with_columns(tags, lost.alias(_LOST))
        above = tag.forward_fill().fill_null(pl.lit(self._above, pl.String))
        self.inherited += frame.select((tag.is_null() & above.is_not_null() & ~pl.col(_LOST)).sum()).item()
        frame = frame.with_columns(pl.col(_LOST) | above.is_null(), above)
        # A row whose tag is lost may belong to the component above or to the one below, so it spoils both.
        before = pl.when(_LOST).then(ROW).shift(fill_value=pl.lit(self._open_row, pl.Int64))
        beside = pl.format("row {}, just above, has no readable tag and may belong here; mend that row", before)
        fault = (
            pl.when(tag.is_null()).then(pl.lit("tag: is blank, with no tag above it to stand for it")).otherwise(beside)
        )
        self._above, self._open_row = frame.select(tag.last(), pl.when(_LOST).then(ROW).last()).row(0)
        return frame.with_columns(pl.coalesce(FAULT, fault).alias(FAULT)).drop(_LOST)

    def _search(self, cells: pl.Series, lines: pl.Series) -> pl.Series:
        """The tag's own cell if it holds a known tag, or else the first piece of the line that does."""
        pieces = pl.col("line").str.extract_all(r'[^,;\t|"]+')
        rows = pl.DataFrame({"cell": cells, "line": lines}).with_row_index()
        piece = pl.col("piece").str.strip_chars()
        known = rows.select("index", piece=pl.concat_list("cell", pieces)).explode("piece").with_columns(piece)
        known = known.filter(piece.hash().is_in(self._tags)).unique("index", keep="first")
        return rows.join(known, on="index", how="left", maintain_order="left")["piece"]
