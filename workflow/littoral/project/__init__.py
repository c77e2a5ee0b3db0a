"""A project's folder: its config, its papers, the scaffold and upgrades."""
