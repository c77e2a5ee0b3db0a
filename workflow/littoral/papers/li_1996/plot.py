"""Lists the plot steps: the paper's figures and ours. Their code is in `figures/`."""

from littoral.papers.li_1996.figures.calibration import (
    convergence,
    figure_3,
    figure_4,
    parameter_ranges,
)
from littoral.papers.li_1996.figures.drivers import forcing_used, predator_gradient
from littoral.papers.li_1996.figures.dynamics import (
    eq_5_as_printed,
    figure_5,
    figure_6,
    figure_7,
    scenarios,
)
from littoral.papers.li_1996.figures.factors import (
    figure_8,
    sensitivity_by_forcing,
    what_moves_the_stock,
)
from littoral.papers.li_1996.figures.flow_diagram import figure_2

__all__ = [  # noqa: RUF022 (the order is that of the report)
    "figure_2",
    "figure_3",
    "figure_4",
    "figure_5",
    "figure_6",
    "figure_7",
    "figure_8",
    "eq_5_as_printed",
    "forcing_used",
    "convergence",
    "parameter_ranges",
    "what_moves_the_stock",
    "sensitivity_by_forcing",
    "predator_gradient",
    "scenarios",
]
