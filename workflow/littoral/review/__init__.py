"""Questions put to a project's results: `audit`, `check` and `try`."""
