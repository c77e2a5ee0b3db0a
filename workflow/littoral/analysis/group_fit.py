"""Fits a model to the rows of one group, and gathers its intervals and the remarks about it."""

import pandas as pd

from littoral.analysis import absences, fit_checks, replicates
from littoral.analysis.doubts import Note
from littoral.analysis.model import Model, Result, Sample
from littoral.analysis.observations import Observations, when
from littoral.ecology.adequacy import relative_residuals
from littoral.ecology.intervals import intervals
from littoral.errors import EstimationError
from littoral.reading.header import matches, quote

# Warn if a column splits the rows into sets that lie off the curve by over 5% of the range of y.
_UNLIKE = 0.05
_NOTABLE_DISPERSION = 1.5


def fit_group(
    model: Model, observed: Observations, rows: pd.DataFrame, replicate: str | None
) -> list[Result]:
    """Fit each of the model's candidates, and return the results with the lowest AIC first."""
    # The rows are sorted, so that their order in the user's table cannot change a digit.
    rows = rows.sort_values(["x", "series", "y"], kind="stable")
    sample = Sample(rows, model.curve_x(rows.x, rows.x), rows.y.to_numpy(), observed.names_of(rows))
    others = observed.others_of(rows)
    # A sum of rows has the other columns of only its first row, so those are not searched.
    if model.options.sum_rows and replicate is None:
        others = others.iloc[:, :0]
    results = []
    failures = {}
    for candidate in model.candidates():
        try:
            results.append(_result(candidate, sample, others, replicate))
        except EstimationError as error:
            failures[candidate.name] = error
    if not results:
        raise next(iter(failures.values()))
    results.sort(key=lambda result: result.fit.aic)
    for name, failure in failures.items():
        results[0].remarks.append(Note(f"{name} is left out of the ranking:", failure.cause))
    return results


def _result(model: Model, sample: Sample, others: pd.DataFrame, replicate: str | None) -> Result:
    """Fit one model. `others` holds the table's other columns, for the rows of the sample."""
    rows = sample.rows
    fit = model.estimate(sample)
    flasks = replicates.flasks(rows, others, replicate)
    result = Result(model.name, sample, fit, intervals(fit, flasks.labels if flasks else None))
    if origin := model.origin(rows.x):
        result.remarks.append(Note(model.origin_note, when(origin)))
    result.remarks += absences.doubts(rows)
    result.remarks += model.remarks(result)
    axis = model.pattern_axis(sample.x)
    residuals = relative_residuals(fit, rows.series.to_numpy())
    for doubt in replicates.unlike_rows(others, axis, residuals, _UNLIKE, flasks):
        # The doubt's cause is a column. A user who gave it as --replicate knows that it matters.
        if not (replicate and matches([doubt.cause], [replicate])):
            result.remarks.append(doubt)
    result.remarks += fit_checks.loose_parameters(fit, result.intervals.ends_if_alike)
    if fit.of_counts and fit.dispersion > _NOTABLE_DISPERSION:
        topic = "the intervals allow for counts that vary more than binomial counts do:"
        result.remarks.append(Note(topic, f"{fit.dispersion:.1f} times as much"))
    if flasks and result.intervals.flasks_differ:
        topic = f"the intervals allow for differences by {quote(flasks.name)}, and so rest on"
        result.remarks.append(Note(topic, f"{flasks.labels.max() + 1} replicates"))
    return result
