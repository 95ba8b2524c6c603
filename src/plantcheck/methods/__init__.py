"""The engineering: one module per method, with its columns, steps and checks. `registry.py` lists them."""
