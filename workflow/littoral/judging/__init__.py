"""Compares a printed table with a table of ours, cell by cell, matched by their labels.

Each file becomes a `grid` of text, and then a `labelled` table. `lookup` pairs the two, and
`comparison` gives the verdicts of `littoral judge`. A paper's own tables come in by `paper_table`.
"""
