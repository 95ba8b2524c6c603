"""Sections, steels, bolts and tables of allowables, with a plant's own additions."""
