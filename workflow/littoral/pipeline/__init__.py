"""The jobs of a project: their files, staleness, running and recovery."""
