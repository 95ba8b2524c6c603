"""The DuckDB store. Tables live in the schema `_store`; users read the views in `main`."""
