"""Measurements of speed, memory and the store's growth. Run them with `python -m benchmarks`."""
