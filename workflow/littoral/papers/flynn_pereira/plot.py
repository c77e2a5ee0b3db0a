"""Lists the plot steps: the paper's figures, and ours."""

from littoral.papers.flynn_pereira.plot_ours import (
    ensemble_bands,
    matching_ambiguity,
    stress_response,
    survival,
)
from littoral.papers.flynn_pereira.plot_paper import (
    figure_1,
    figure_2,
    figure_3,
    figure_4,
    printed_rate,
)

__all__ = [
    "ensemble_bands",
    "figure_1",
    "figure_2",
    "figure_3",
    "figure_4",
    "matching_ambiguity",
    "printed_rate",
    "stress_response",
    "survival",
]
