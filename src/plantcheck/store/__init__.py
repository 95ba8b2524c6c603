"""The DuckDB store. Tables live in the schema `store`; users read the views in `main`."""
