"""The papers' methods on a user's table: `fit` and `peaks`.

`gathering` turns the table into `Observations`. `fits` and `peak_table` then analyse each group of
rows. These words are used throughout:

- A series is one of the user's y columns.
- A group is the rows that share their values in the columns of --by.
- A role is what a column is used for: x, y, a group, or a further number such as `duration`.
- The others are the table's columns that have no role.
- A flask is one replicate series, whatever its real vessel: a bottle, a tank or one animal.
- A survey is a table with a row for each taxon that was caught in each sample.
- A remark is a doubt, which is a warning, or a note, which only informs.
"""
