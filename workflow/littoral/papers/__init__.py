"""One package for each paper: its estimate, simulate, plot and judge steps."""
