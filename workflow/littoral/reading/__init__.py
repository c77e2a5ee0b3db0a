"""Reads users' files: tables of measurements, printed tables, YAML and JSON.

`table.read_table` is the way in for measurements. It gets text from `cells`, keeps the wanted
rows with `rows` and `conditions`, and types each column with `numbers` and `times`. A printed
table has a grammar of its own, in `notation` and `printed_cells`, because its digits matter.
"""
