"""Draws all figures in one style. A chart keeps the numbers and the kind of each series."""

from littoral.charts.chart import Chart
from littoral.charts.panel import Panel
from littoral.charts.style import BLACK, literal

__all__ = ["BLACK", "Chart", "Panel", "literal"]
