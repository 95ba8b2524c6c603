"""Every kind of component that the product screens. A new method adds its one line to `_DECLARED`."""

from importlib import import_module

from plantcheck.calc import Derivation, Kind, Setting, Table

_DECLARED = (
    "supports.SUPPORT",
    "lugs.LUG",
    "nozzles.NOZZLE",
    "nozzles.EQUIPMENT",
    "members.MEMBER",
    "column_bases.COLUMN_BASE",
    "piles.PILE",
    "slabs.SLAB",
    "wind.WIND_LOADS",
    "towers.TOWER",
    "modal.MODAL_MODEL",
)


def _load(path: str) -> object:
    module, _, name = path.rpartition(".")
    return getattr(import_module(f"plantcheck.methods.{module}"), name)


_LOADED = [_load(path) for path in _DECLARED]

KINDS: dict[str, Kind] = {item.name: item for item in _LOADED if isinstance(item, Kind)}
DERIVATIONS: dict[str, Derivation] = {item.name: item for item in _LOADED if isinstance(item, Derivation)}

COMPONENT_TABLES: dict[str, Table] = {kind.table.name: kind.table for kind in KINDS.values()}
"""One row per component."""
DETAIL_TABLES: dict[str, Table] = {table.name: table for kind in KINDS.values() for table in kind.details}
"""Several rows per component, matched by tag."""
_DERIVED = {derivation.table.name: derivation.table for derivation in DERIVATIONS.values()}
METHOD_TABLES: dict[str, Table] = {
    **{
        lookup.source.name: lookup.source
        for table in (COMPONENT_TABLES | DETAIL_TABLES | _DERIVED).values()
        for lookup in table.lookups
        if isinstance(lookup.source, Table)
    },
    **{table.name: table for kind in KINDS.values() for table in kind.uses},
    **_DERIVED,
}
"""Tables that belong to the plant as a whole."""

SETTINGS: dict[str, Setting] = {
    quantity.key: quantity
    for kind in KINDS.values()
    for method in kind.methods
    for quantity in method.quantities
    if isinstance(quantity, Setting)
}


def kinds_of(table: str) -> list[Kind]:
    """The kinds screened from a component table, its own first."""
    return [kind for kind in KINDS.values() if kind.table.name == table]


def details_of(table: str) -> list[Table]:
    return list(dict.fromkeys(detail for kind in kinds_of(table) for detail in kind.details))
