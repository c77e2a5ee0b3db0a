"""Lists the simulate steps, which tabulate the model's runs. Their code is in `tables/`."""

from littoral.papers.li_1996.tables.best_fit import (
    eq_5_sweep,
    long_run,
    scenario_runs,
    start_at_maximum,
    table_4,
)
from littoral.papers.li_1996.tables.by_forcing import (
    closest_biomass,
    closest_run,
    forcing_bands,
    responses,
    stock_causes,
    stock_causes_by_forcing,
    table_4_by_forcing,
)
from littoral.papers.li_1996.tables.calibration import (
    calibrated_year,
    calibration_progress,
    samples,
    spring_envelope,
    table_2,
    twin_experiment,
)
from littoral.papers.li_1996.tables.controls import (
    exact_ranges_controls,
    gradient_controls,
    responses_controls,
    stock_causes_controls,
)
from littoral.papers.li_1996.tables.diets import diet_swings
from littoral.papers.li_1996.tables.estuary import (
    estuary_gradient,
    gradient_by_forcing,
    runaway,
    stability_threshold,
)
from littoral.papers.li_1996.tables.factors import (
    envelopes,
    exact_ranges,
    output_ranges,
    output_ranges_by_seed,
    sampling_error,
    seasonal_swings,
    sobol_indices,
)

__all__ = [  # noqa: RUF022 (a step may read those above it)
    "eq_5_sweep",
    "table_4",
    "long_run",
    "start_at_maximum",
    "scenario_runs",
    "table_4_by_forcing",
    "forcing_bands",
    "closest_run",
    "closest_biomass",
    "stock_causes_by_forcing",
    "stock_causes",
    "responses",
    "calibration_progress",
    "table_2",
    "calibrated_year",
    "spring_envelope",
    "samples",
    "twin_experiment",
    "envelopes",
    "sobol_indices",
    "exact_ranges",
    "output_ranges",
    "output_ranges_by_seed",
    "sampling_error",
    "seasonal_swings",
    "diet_swings",
    "estuary_gradient",
    "gradient_by_forcing",
    "stability_threshold",
    "runaway",
    "stock_causes_controls",
    "responses_controls",
    "exact_ranges_controls",
    "gradient_controls",
]
