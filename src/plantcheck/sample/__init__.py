"""Synthetic plants. Each module named after a table generates that table and those that go with it."""
