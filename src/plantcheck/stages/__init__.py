"""The stages of a run as plain functions: load, screen, commit, publish. `run` and `nightly` both call these."""
