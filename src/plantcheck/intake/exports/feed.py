"""From the loads at nodes to rows of `nozzle_loads` and `support_loads`."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import polars as pl

from plantcheck.calc import FAULT, FILE, ROW
from plantcheck.calc.tables import REJECTS
from plantcheck.intake.config import matches
from plantcheck.intake.exports import cases
from plantcheck.intake.exports.export import FORCES, MOMENTS, Export
from plantcheck.intake.exports.nodes import NODE_KEY, Account, at_nodes, listing, model_key, node_key
from plantcheck.intake.exports.settings import AXES, ExportsSection
from plantcheck.intake.reading import Chunk, Reading
from plantcheck.intake.tables import ALL_TABLES
from plantcheck.settings import FILE_NAME

_FED = {"supports": "support_loads", "nozzles": "nozzle_loads"}
_WANTED = ("tag", "node", "model", "plane_axis", "combination_set")
_IS_SUPPORT = pl.col("table") == _FED["supports"]
_HAS_SET = pl.col("combination_set").is_not_null()


class Feeder:
    """Notes the components that name a node while they are read, and then gives their loads."""

    def __init__(self, exports: list[Export], section: ExportsSection) -> None:
        self._exports, self._section, self._account = exports, section, Account()
        self._components = [pl.DataFrame(schema=dict.fromkeys((*_WANTED, "table"), pl.String))]
        self.readings: list[Reading] = []
        self.warnings = self._account.warnings

    def sizes(self, tables: Collection[str]) -> dict[str, int]:
        size = sum(export.grid.size_bytes for export in self._exports)
        return {loads: size for name, loads in _FED.items() if size and name in tables}

    def note(self, chunk: Chunk) -> None:
        if self._exports and chunk.table.name in _FED and "node" in chunk.frame.columns:
            rows = chunk.frame.select(name for name in _WANTED if name in chunk.frame.columns)
            self._components.append(rows.with_columns(table=pl.lit(_FED[chunk.table.name])))

    def chunks(self) -> Iterator[Chunk]:
        if not self._exports:
            return
        loads = at_nodes(pl.concat(export.read() for export in self._exports), self._section, self._account)
        components = self._located(loads)
        chosen = cases.choose(loads, self._section) if components.height else cases.CASES.to_frame()
        components = components.join(self._gaps(loads, chosen), on="model_key", how="left", maintain_order="left")
        gap = pl.when(~_IS_SUPPORT).then("nozzle_gap").when(~_HAS_SET).then("support_gap")
        components = components.with_columns(fault=pl.coalesce("fault", gap))
        at_component = loads.join(components, on=NODE_KEY, how="semi", maintain_order="left")
        unmatched = loads.join(components, on=NODE_KEY, how="anti", maintain_order="left")
        self._account.leave(unmatched, "node with no component", "nodes that no component names")
        rows = self._rows(components, chosen, loads)
        unasked = rows.filter(~_IS_SUPPORT & ~_HAS_SET & ~pl.col("is_named") & pl.col("case").str.contains(r"\{\d+\}$"))
        if unasked["case"].n_unique() > 1:
            self.warnings.append(
                f"nozzles are checked against single loads and combinations alike ({listing(unasked['case'])}); "
                f"name the combinations in cases under [exports] in {FILE_NAME}"
            )
        unchosen = at_component.join(rows, on=[*NODE_KEY, "case"], how="anti", nulls_equal=True, maintain_order="left")
        refused = components.drop_nulls("fault")
        for file, count in unchosen.join(refused, on=NODE_KEY, how="semi").group_by(FILE).agg(pl.sum("sources")).rows():
            self._account.skips[file, "of an invalid component"] += count
        unchosen = unchosen.join(refused, on=NODE_KEY, how="anti", maintain_order="left")
        users = components.unique(NODE_KEY, keep="first").select(*NODE_KEY, "table")
        unchosen = unchosen.join(users, on=NODE_KEY, maintain_order="left")
        for name, table in _FED.items():
            warning = f"load cases that [exports] does not choose for {name}"
            self._account.leave(unchosen.filter(table=table), "case not chosen", warning, "case")
        for (name,), part in rows.partition_by("table", as_dict=True).items():
            yield self._chunk(str(name), part)
        for export in self._exports:
            self._report(export, rows.filter(pl.col(FILE) == export.grid.name))

    def _located(self, loads: pl.DataFrame) -> pl.DataFrame:
        """The components whose node an export has, each with its `NODE_KEY`, its node's first row, and any `fault`."""
        components = pl.concat(self._components, how="diagonal").drop_nulls(["tag", "node"])
        components = components.unique(["table", "tag"], keep="first", maintain_order=True)
        components = components.with_columns(node_key("node"), model_key("model").alias("asked"))
        models = loads["model_key"].unique().to_list()
        strange = components.filter(~pl.col("asked").is_in(models))["model"]
        if len(strange):
            self.warnings.append(f"no export holds the model {listing(strange)}; they hold {listing(loads['model'])}")
        for name in self._section.models:
            if not any(matches(model, name) for model in models):
                self.warnings.append(f"{FILE_NAME}: [exports] models: no export holds the model {name}")
        nodes = loads.with_columns(pl.max("file_fault").over(NODE_KEY)).unique(
            NODE_KEY, keep="first", maintain_order=True
        )
        nodes = nodes.select(*NODE_KEY, "is_reaction", "file_fault", holder="model", first_file=FILE, first_row=ROW)
        found = components.join(nodes, on="node_key", maintain_order="left_right")
        found = found.filter(pl.col("asked").is_null() | (pl.col("asked") == pl.col("model_key")))
        holders = pl.col("holder").head(5).str.join(", ").over("table", "tag")
        vertical, plane = self._section.vertical_axis, pl.col("plane_axis")
        no_vertical = f'which way is up is not known; set vertical_axis = "Y" or "Z" under [exports] in {FILE_NAME}'
        if self._section.normal_cases is None and not self._section.models:
            no_vertical += ", and normal_cases and seismic_cases with it"
        fault = (
            pl.when(pl.len().over("table", "tag") > 1)
            .then(pl.format("node {} is in several models ({}); name one in the column model", "node", holders))
            .when(pl.col("file_fault").is_not_null() | ~_IS_SUPPORT)
            .then("file_fault")
            .when("is_reaction")
            .then(pl.format("node {} has only a Displ. Reaction, which is no support", "node"))
            .when(vertical is None)
            .then(pl.lit(no_vertical))
            .when(plane.is_null() | (plane == (vertical or "")))
            .then(pl.lit(f"plane_axis must name the horizontal axis in the support's plane; {vertical} is vertical"))
        )
        return found.with_columns(fault=fault).drop("is_reaction", "file_fault", "model", "node")

    def _rows(self, components: pl.DataFrame, chosen: pl.DataFrame, loads: pl.DataFrame) -> pl.DataFrame:
        """Each component with each case that counts for it, and with its fault or its node's unreadable rows."""
        counts = (
            pl.when(_HAS_SET)
            .then(pl.col("for_nozzles") | pl.col("is_named"))
            .when(_IS_SUPPORT)
            .then(pl.col("case_type").is_not_null())
            .otherwise("for_nozzles")
        )
        sound = components.filter(pl.col("fault").is_null())
        rows = sound.join(chosen, on="model_key", maintain_order="left_right").filter(counts)
        rows = rows.join(loads, on=[*NODE_KEY, "case"], how="left", maintain_order="left")
        absent = pl.col(ROW).is_null()
        lacking = rows.filter(absent & ~pl.col("is_named") & ~_HAS_SET)["tag"]
        if len(lacking):
            self.warnings.append(f"the export lacks some of its load cases at the node of {listing(lacking)}")
        # A combination set finds its own missing cases.
        rows = rows.filter(~absent | (pl.col("is_named") & ~_HAS_SET)).with_columns(
            pl.when(absent)
            .then(pl.format("the export has no row of {} at this node", "case"))
            .otherwise(FAULT)
            .alias(FAULT)
        )
        unreadable = sound.join(loads.filter(pl.col("case").is_null()), on=NODE_KEY, maintain_order="left")
        refused = components.drop_nulls("fault").unique(["table", "tag"], keep="first", maintain_order=True)
        rows = pl.concat([unreadable, rows, refused.with_columns(pl.col("fault").alias(FAULT))], how="diagonal")
        return rows.with_columns(pl.coalesce(FILE, "first_file"), pl.coalesce(ROW, "first_row"))

    def _gaps(self, loads: pl.DataFrame, chosen: pl.DataFrame) -> pl.DataFrame:
        """For each model, why its cases cannot serve a nozzle, and why not a support."""
        gaps = []
        for (model,), group in loads.partition_by("model_key", as_dict=True).items():
            settings, own = self._section.for_model(str(model)), chosen.filter(model_key=model)
            place, kinds = f"under [exports] in {FILE_NAME}", set(own["case_type"])
            known = f"{group['model'][0]} has {listing(own['case'])}"
            nozzle_gap = None if own["for_nozzles"].any() else f"none of the cases {place} is in this model; {known}"
            support_gap = None
            if settings.normal_cases is None or settings.seismic_cases is None:
                support_gap = f"set normal_cases and seismic_cases {place}, as in {_example(own['case'])}; {known}"
            elif "normal" not in kinds or (settings.seismic_cases and "seismic" not in kinds):
                lacking = "seismic" if "normal" in kinds else "normal"
                support_gap = f"none of the {lacking}_cases {place} is in this model; {known}"
            gaps.append((model, nozzle_gap, support_gap))
        return pl.DataFrame(
            gaps, schema=dict.fromkeys(("model_key", "nozzle_gap", "support_gap"), pl.String), orient="row"
        )

    def _chunk(self, name: str, rows: pl.DataFrame) -> Chunk:
        table = ALL_TABLES[name]
        if name == _FED["supports"]:
            rows = rows.with_columns(**_on_support(self._section.vertical_axis or "Z"))
        frame = rows.select(*(column for column in table.by_name if column in rows.columns), FILE, ROW, FAULT)
        faulty = rows.drop_nulls(FAULT).unique(["tag", FAULT], keep="first", maintain_order=True)
        rejects = faulty.select(
            source_file=FILE, source_row=ROW, table_name="table", tag="tag", column_name=None, value=None, reason=FAULT
        )
        return Chunk(table, frame, rejects.cast(REJECTS))

    def _report(self, export: Export, fed: pl.DataFrame) -> None:
        """A reading for each table that the export feeds. The first has the rows that were left out."""
        reading = export.reading
        for (file, reason), count in self._account.skips.items():
            reading.skip(reason, count if file == reading.file else 0)
        reading.skip(
            "added to another restraint", fed.unique([FILE, ROW, "case"]).select((pl.col("sources") - 1).sum()).item()
        )
        counts = dict(fed["table"].value_counts().sort("table").iter_rows()) or {_FED["supports"]: 0}
        for number, (table, count) in enumerate(counts.items()):
            self.readings.append(replace(reading, table=table, rows=count, skips={} if number else reading.skips))
        self.warnings += [f"{reading.file}: {doubt}" for doubt in export.grid.doubts]


def _example(names: pl.Series) -> str:
    """The two settings for supports, in the style of the program that named these cases."""
    normal, seismic = ("GRTP1", "Seismic*") if names.str.ends_with("}").any() else ("OPE", "OCC")
    return f'normal_cases = ["{normal}"] and seismic_cases = ["{seismic}"], or [] for none'


def _on_support(vertical: str) -> dict[str, pl.Expr]:
    """Weight pushes a restraint toward the negative vertical, and is positive on a support."""
    forces = dict(zip(AXES, map(pl.col, FORCES), strict=True))
    first, second = (axis for axis in AXES if axis != vertical)
    along_first = pl.col("plane_axis") == first
    return {
        "vertical_n": 0.0 - forces[vertical],
        "horizontal_n": pl.when(along_first).then(forces[first]).otherwise(forces[second]),
        "out_of_plane_n": pl.when(along_first).then(forces[second]).otherwise(forces[first]),
        "moment_nm": sum((pl.col(name) ** 2 for name in MOMENTS), pl.lit(0.0)).sqrt(),
    }
