"""The commands that examine a project's results: `audit`, `check`, `diff` and `try`."""
