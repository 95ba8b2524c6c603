"""Names that people would read as the same, though they were typed differently."""

import polars as pl


def folded(name: pl.Expr) -> pl.Expr:
    """A name in half-width capitals, without spaces."""
    return name.str.normalize("NFKC").str.to_uppercase().str.replace_all(r"\s", "")


def bare_tag(tag: pl.Expr) -> pl.Expr:
    """A tag `folded`, with dashes only between digits: K-201 is k201, but K-1-11 is not K-11-1."""
    dashed = folded(tag).str.replace_all(r"[\p{Pd}−ー_]+", "-")
    return dashed.str.replace_all(r"(\D)-", "$1").str.replace_all(r"-(\D)", "$1")
