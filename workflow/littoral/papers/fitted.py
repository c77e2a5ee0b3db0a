"""Turns a parameter that was fitted to a user's series into a claim's value."""

from littoral.authoring import Computed, Series
from littoral.ecology.least_squares import Fit


def from_series(fit: Fit, parameter: str, series: Series, factor: float = 1) -> Computed:
    """Return the estimate of one parameter, times `factor`.

    The standard error is reported but does not widen the interval, or a poor fit would pass.
    """
    error = factor * fit.std_errors[parameter]
    detail = f"From {len(series.y)} {series.kind} points; standard error {error:.2g}."
    return Computed(factor * fit.estimates[parameter], detail)
